package process_test

import (
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/event"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
)

var joinsOfSeveral = map[string]func(p *P, others []*P) error{
	"JoinAll":   func(p *P, others []*P) error { return process.JoinAll(p, others) },
	"JoinFirst": func(p *P, others []*P) error { _, err := process.JoinFirst(p, 1, others); return err },
	"nested events": func(p *P, others []*P) error {
		_, err := process.Await(p, event.Any(p.Env(), event.All(p.Env(), others[0].End(), others[1].End())))
		return err
	},
}

func TestAFailureThatOneHasHeardNeedsNoOtherListener(t *testing.T) {
	for joinName, join := range joinsOfSeveral {
		for name, remove := range map[string]func(*P) error{
			"canceled":  func(p *P) error { return p.Cancel() },
			"activated": func(p *P) error { return p.Activate() },
			"thrown at": func(p *P) error { return interrupt.Throw(p, nil) },
		} {
			t.Run(joinName+" "+name, func(t *testing.T) {
				simtest.Story(t, func(sim *env.Env, log *Log) {
					children := []*P{process.Start(sim, "child", endWith(1, errBroken)), process.Start(sim, "child", holdFor(5))}
					var other *P
					start(sim, "listener", func(p *P) {
						log.Add(process.Join(p, children[0]))
						_, _ = remove(other), p.Hold(9)
						log.Add("went on")
					})
					other = start(sim, "other", func(p *P) { _ = join(p, children) })
				}, "1 broken", "10 went on")
			})
		}
	}
}

func TestAFailureThatNobodyIsLeftToHearEndsTheRun(t *testing.T) {
	for name, join := range joinsOfSeveral {
		t.Run(name, func(t *testing.T) {
			simtest.Mistake(t, "broken", func(sim *env.Env) {
				children := []*P{process.Start(sim, "child", endWith(2, errBroken)), process.Start(sim, "child", holdFor(5))}
				only := start(sim, "only", func(p *P) { _ = join(p, children) })
				sim.At(1, func() { _ = only.Cancel() })
			})
		})
	}
}
