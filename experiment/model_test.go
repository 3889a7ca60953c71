package experiment_test

import (
	"errors"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

func TestMistakesInTheModelAreNotBlamedOnTheSettings(t *testing.T) {
	params := func(p ...experiment.Parameter) func(*experiment.Model) {
		return func(m *experiment.Model) { m.Params = p }
	}
	for want, spoil := range map[string]func(*experiment.Model){
		"no Name":                        func(m *experiment.Model) { m.Name = "" },
		"no Build":                       func(m *experiment.Model) { m.Build = nil },
		"Until is -1":                    func(m *experiment.Model) { m.Until = -1 },
		"Replications is -1":             func(m *experiment.Model) { m.Replications = -1 },
		"panic in Check: oops":           func(m *experiment.Model) { m.Check = func(experiment.Values) error { panic("oops") } },
		`parameter "count" is read, but`: func(m *experiment.Model) { m.Check = func(v experiment.Values) error { count.Get(v); return nil } },
		"panic in Warn: oops":            func(m *experiment.Model) { m.Warn = func(experiment.Values) string { panic("oops") } },
		"Params[0] was not made":         params(nil),
		"Params[1] was not made":         params(count, experiment.Param[int]{}),
		"two parameters are named count": params(count, count),
		`name "a=b"`:                     params(experiment.Bool("a=b", true, "")),
		"the default of parameter n":     params(experiment.Int("n", 0, "", experiment.AtLeast(1))),
	} {
		model := measuring(zero)
		spoil(&model)
		_, err := experiment.New(model).Run(t.Context())
		wantError(t, err, nil, want)
		if errors.Is(err, experiment.ErrInvalid) {
			t.Errorf("%v is marked as a wrong setting", err)
		}
	}
}

func TestCheckSeesAllScenariosBeforeAnyRuns(t *testing.T) {
	model := measuring(func(*env.Env, *experiment.Replication) float64 { t.Error("a replication ran"); return 0 }, count)
	model.Check = func(v experiment.Values) error {
		if count.Get(v) == 3 {
			return errors.New("three is a crowd")
		}
		return nil
	}
	x := experiment.New(model)
	check(t, x.Set("count", "1", "2", "3"))
	_, err := x.Run(t.Context())
	wantError(t, err, experiment.ErrInvalid, "count=3: three is a crowd")
}

func TestWarningNamesOnlyWhatSetsItsScenarioApart(t *testing.T) {
	model := measuring(zero, step, order, label)
	model.Warn = func(v experiment.Values) string {
		if step.Get(v) < 2 {
			return "too short"
		}
		return ""
	}
	x := experiment.New(model)
	check(t, x.Set("step", "1", "2"))
	check(t, x.Set("label", "mine"))
	summary := run(t, x)
	if diff := cmp.Diff([]string{"step=1 label=mine: too short"}, summary.Notes); diff != "" || len(summary.Scenarios) != 2 {
		t.Errorf("%d scenarios\n%s", len(summary.Scenarios), diff)
	}
	if got := model.NonDefault(summary.Scenarios[0].Params).String(); got != "label=mine" {
		t.Errorf("the settings that are not the default are %s", got)
	}
}
