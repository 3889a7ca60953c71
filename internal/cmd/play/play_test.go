package main

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"go.uber.org/goleak"

	"github.com/batonsim/baton/env"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

type recorded struct {
	scenario
	Want []string
}

func load(t *testing.T, family string) (all []recorded) {
	t.Helper()
	file, err := os.Open("testdata/" + family + ".jsonl.gz")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	text, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	for decoder := json.NewDecoder(text); decoder.More(); {
		var r recorded
		if err := decoder.Decode(&r); err != nil {
			t.Fatal(err)
		}
		all = append(all, r)
	}
	return all
}

// Each scenario also runs observed, which takes none of the quick paths.
func TestScenarios(t *testing.T) {
	for family, count := range map[string]int{"component": 600, "queueing": 646, "event": 302} {
		t.Run(family, func(t *testing.T) {
			t.Parallel()
			scenarios := load(t, family)
			if len(scenarios) != count {
				t.Fatalf("%d scenarios, want %d", len(scenarios), count)
			}
			for _, r := range scenarios {
				var traces [2][]env.Record
				for i, engine := range []env.Engine{env.Channels, env.Coroutines} {
					r.check(t, engine, env.NoStats())
					r.check(t, engine, env.Observe(func(record env.Record) { traces[i] = append(traces[i], record) }))
				}
				if !slices.Equal(traces[0], traces[1]) {
					t.Errorf("%s: the engines' traces differ:\n%s", r.ID, cmp.Diff(traces[0], traces[1]))
				}
			}
		})
	}
}

func (r *recorded) check(t *testing.T, engine env.Engine, opt env.Option) {
	t.Helper()
	got, err := play(&r.scenario, env.UseEngine(engine), opt)
	if err != nil {
		t.Errorf("%s on %v: %v", r.ID, engine, err)
	}
	if diff := cmp.Diff(r.Want, got); diff != "" {
		t.Errorf("%s on %v (-want +got):\n%s", r.ID, engine, diff)
	}
}

func TestABadScenarioIsNamedAndTheRestStillPlay(t *testing.T) {
	const input = `{"id":"a","family":"event","processes":[{"name":"p","steps":[{"op":"dance"}]}]}
{"id":"b","family":"event","processes":[{"name":"p","at":1,"steps":[{"op":"hold","d":2}]}]}`
	var out bytes.Buffer
	err := playAll(strings.NewReader(input), &out, env.Coroutines)
	if err == nil || !strings.Contains(err.Error(), `unknown step "dance"`) {
		t.Errorf("error = %v", err)
	}
	want := `{"id":"a","log":[]}` + "\n" + `{"id":"b","log":["3 p 0 ok"]}` + "\n"
	if diff := cmp.Diff(want, out.String()); diff != "" {
		t.Error(diff)
	}
}
