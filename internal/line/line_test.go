package line_test

import (
	"iter"
	"testing"

	"go.uber.org/goleak"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/line"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// till is the least that a primitive can be: a line, and a rule.
type till struct {
	cash       float64
	overtaking bool
	asked      int // how often the rule was
	line       line.Line[*payout]
	rounds     line.Rounds
}

type payout struct {
	line.Place[*payout]
	till *till
}

func (c *payout) Try(process.Waiter)                             {}
func (c *payout) Status() process.Status                         { return process.Requesting }
func (c *payout) Describe() (string, iter.Seq[*process.Process]) { return "till", nil }
func (c *payout) Leave(w process.Waiter)                         { c.Place.Leave(w); c.till.pay(0) }
func (c *payout) Recheck(w process.Waiter)                       { c.Place.Recheck(w); c.till.pay(0) }

func (t *till) Hopeless(amount float64, _ int) bool { return amount > t.cash }

func (t *till) Serve(c *payout) bool {
	if t.asked++; c.Amount > t.cash {
		return false
	}
	t.cash -= c.Amount
	c.Waiter.Honor()
	return true
}

func (t *till) pay(cash float64) {
	if t.cash += cash; !t.rounds.Defer() {
		t.rounds.Run(func() { t.line.Offer(t, t.overtaking, &t.rounds) })
	}
}

func (t *till) await(log *simtest.Log, name string, amount float64, opts ...process.Option) *process.Process {
	return process.Start(log.Sim, name, func(p *process.Process) error {
		c := &payout{till: t}
		c.Init(&t.line, c)
		c.Amount = amount
		log.Add(p, process.Block(p, c, opts...))
		return nil
	}, process.Unnumbered())
}

func TestServesByPriorityThenArrival(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		till := new(till)
		first := till.await(log, "first", 1, process.Priority(2))
		till.await(log, "second", 1, process.Priority(1))
		till.await(log, "urgent", 1)
		sim.At(1, func() { first.SetPriority(1); till.pay(3) })
	}, "1 urgent <nil>", "1 first <nil>", "1 second <nil>")
}

func TestTheHeadHoldsOthersUpUnlessTheyMayOvertake(t *testing.T) {
	model := func(overtaking bool) func(*env.Env, *simtest.Log) {
		return func(sim *env.Env, log *simtest.Log) {
			till := &till{overtaking: overtaking}
			till.await(log, "large", 5, process.Timeout(2))
			till.await(log, "small", 1)
			sim.At(1, func() { till.pay(1) })
		}
	}
	simtest.Story(t, model(false), "2 large timed out", "2 small <nil>")
	simtest.Story(t, model(true), "1 small <nil>", "2 large timed out")
}

func TestTheFrozenArePassedOverAndKeepTheirPlace(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		till := new(till)
		frozen := till.await(log, "frozen", 1)
		till.await(log, "second", 1)
		till.await(log, "third", 1)
		sim.At(1, func() { _ = frozen.Interrupt(); till.pay(1) })
		sim.At(2, func() { _ = frozen.Resume(); till.pay(1) })
		sim.At(3, func() { till.pay(1) })
	}, "1 second <nil>", "2 frozen <nil>", "3 third <nil>")
}

func TestAHopelessOfferAsksNobody(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *simtest.Log) {
		till := &till{overtaking: true}
		for range 100 {
			till.await(log, "large", 5)
		}
		sim.At(1, func() { till.pay(1); log.Add(till.asked); sim.Stop() })
	}, "1 0")
}
