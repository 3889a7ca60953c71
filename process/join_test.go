package process_test

import (
	"errors"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/event"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
)

var errBroken = errors.New("broken")

func endWith(d float64, err error) process.Func {
	return func(p *P) error { return errors.Join(p.Hold(d), err) }
}

func TestJoinTellsHowTheProcessEnded(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		children := []*P{
			process.Start(sim, "c", holdFor(1)), process.Start(sim, "c", endWith(2, process.ErrTimeout)),
			process.Start(sim, "c", endWith(3, errBroken)), process.Start(sim, "c", holdFor(9)),
		}
		sim.At(4, func() { _ = children[3].Cancel() })
		start(sim, "parent", func(p *P) {
			for range 2 { // before they end, and after
				for _, c := range children {
					log.Add(process.Join(p, c))
				}
			}
			log.Add(errors.Is(process.Join(p, children[1]), process.ErrUnfinished), errors.Is(process.Join(p, children[3]), process.ErrCanceled))
			log.Add(process.TotalsOf(sim))
		})
	},
		"1 <nil>", "2 c.1 ended unfinished: timed out", "3 broken", "4 c.3 was canceled",
		"4 <nil>", "4 c.1 ended unfinished: timed out", "4 broken", "4 c.3 was canceled",
		"4 true true", "4 {1 1 1 1 1}")
}

func TestAJoinThatTimedOutIsNotWokenByTheLaterEnd(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		target := process.Start(sim, "target", holdFor(5))
		start(sim, "joiner", func(p *P) {
			log.Add(process.Join(p, target, process.Timeout(2)))
			log.Add(p.Hold(10))
		})
	}, "2 timed out", "12 <nil>")
}

func TestAnErrorThatNobodyJoinsStopsTheRun(t *testing.T) {
	simtest.Mistake(t, "t=3 c.0: ended with an error that nobody was waiting for: broken", func(sim *env.Env) {
		process.Start(sim, "c", endWith(3, errBroken))
	})
}

func TestForkAndJoin(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		start(sim, "parent", func(p *P) {
			children := process.Fork(p, "c", holdFor(3), holdFor(1), holdFor(9), holdFor(2))
			log.Add(children[0].Priority())
			log.Add(process.JoinFirst(p, 2, children))
			log.Add(process.JoinAll(p, children, process.Timeout(3)))
			log.Add(process.JoinFirst(p, 2, children))
			log.Add(process.JoinAll(p, children))
			log.Add(process.JoinAll(p, process.Fork(p, "c", holdFor(5), endWith(1, errBroken))))
			log.Add(process.JoinAll(p, nil))
		}, process.DefaultPriority(4))
	}, "0 4", "2 [c.1 c.3] <nil>", "5 timed out", "5 [c.1 c.3] <nil>", "9 <nil>", "10 broken", "10 <nil>")
}

func TestATaskIsAnEventWithAValue(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		task := process.StartTask(sim, "task", func(p *P) (string, error) { return "done", p.Hold(2) }, process.Delay(1))
		start(sim, "p", func(p *P) {
			fired, err := process.Await(p, event.Any(sim, task.End(), event.Timeout(sim, 5, 0)))
			log.Add(fired.Has(task.End()), err, task.Value(), task.Done())
			log.Add(task.Join(p))
		})
	}, "3 true <nil> done true", "3 done <nil>")
}

func TestLivesAreRecorded(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		process.OnEnd(sim, func(l process.Life) { log.Add(l.Process, l.Start, l.End, l.Activity, l.Err) })
		process.GenerateAt(sim, "c", []float64{1, 2}, func(p *P) error {
			_, _ = p.Hold(2), process.Block(p, process.Awaiting(event.Timeout(sim, 3, 0)))
			return []error{nil, process.ErrRejected}[p.Number()]
		})
	}, "6 c.0 1 6 2 <nil>", "7 c.1 2 7 2 rejected")
}

func TestAJoinOfSeveralThatIsOverNoLongerListens(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		start(sim, "parent", func(p *P) {
			children := process.Fork(p, "c", endWith(3, errBroken), holdFor(9))
			log.Add(process.JoinAll(p, children, process.Timeout(1)))
			log.Add(process.JoinAll(p, children))

			children = process.Fork(p, "c", holdFor(9), holdFor(9))
			log.Add(process.JoinAll(p, children, process.Timeout(1)))
			log.Add(children[0].Cancel(), children[1].Cancel())
		})
	}, "1 timed out", "3 broken", "4 timed out", "4 <nil> <nil>")

	simtest.Mistake(t, "t=3 c.0: ended with an error that nobody was waiting for", func(sim *env.Env) {
		start(sim, "parent", func(p *P) { _ = process.JoinAll(p, process.Fork(p, "c", endWith(3, errBroken)), process.Timeout(1)) })
	})
}

func TestAHarmlessEndIsHarmlessInACombinationToo(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		quitter, victim := process.Start(sim, "c", endWith(2, process.ErrTimeout)), process.Start(sim, "c", holdFor(9))
		sim.At(3, func() { _ = victim.Cancel() })
		start(sim, "p", func(p *P) {
			_, err := process.Await(p, event.Any(sim, quitter.End(), event.New[int](sim, "never")), process.Timeout(1))
			log.Add(err)
			both := event.All(sim, victim.End(), event.New[int](sim, "never"))
			_ = p.HoldUntil(4)
			_, err = process.Await(p, both)
			log.Add(err)
		})
	}, "1 timed out", "4 c.1 was canceled")
}
