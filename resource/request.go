package resource

import (
	"errors"
	"fmt"

	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// Request waits until p has the resource. Besides the outcomes of any wait it
// can return process.ErrRejected. A request above the capacity waits, since
// that may grow. Requests by one process add up to one claim.
// Options: [Amount], [Preemptible], [Restart], [Forfeit], [EvictNobody] and the waiting options.
func (r *Resource) Request(p *process.Process, opts ...process.Option) error {
	k := process.Kernel(p, seal.Key{})
	if !k.CanShortcut(r.sim) {
		return r.parseAndRequest(p, opts)
	}

	// The two usual outcomes, as shortcuts that equal parseAndRequest.
	priority, timeout, usual := option.Usual(opts, p.Priority())
	d := demand{process: p, amount: 1, priority: priority}
	switch {
	case !usual:
		return r.parseAndRequest(p, opts)
	case !r.hasFreeUnit() && (r.exhausted() || !r.fits(&d)):
		q := r.spareRequests.Get()
		r.enterQuickly(q, k.Enqueue(q, priority, timeout), priority)
		k.Suspend().Wait()
		err := k.Wake(func() { q.Revoke(p) })
		r.spareRequests.Put(q)
		return err
	case !r.nobodyWaits() || r.preemptive:
		return r.parseAndRequest(p, opts)
	case r.canShortcut() && r.isNewHere(p):
		r.grantQuickly(r.newClaim(d))
	default:
		r.grant(r.newClaim(d))
	}
	if k.NothingElseDue() {
		return nil
	}
	k.Yield().Wait()
	return k.Wake(func() { r.giveBack(p, 1) })
}

func (r *Resource) parseAndRequest(p *process.Process, opts []process.Option) error {
	var o option.Set
	if err := process.Kernel(p, seal.Key{}).Parse(r.sim, r.name, &o, "Request", option.Waiting|option.Amount|preemption, opts); err != nil {
		return err
	}
	return r.request(p, amountIn(&o), nil, &o)
}

func (r *Resource) request(p *process.Process, amount float64, leaving *Resource, o *option.Set) error {
	if err := checkAmount(amount); err != nil {
		return r.check(err)
	}
	_, err := r.newRequest(amount, termsIn(o), leaving).block(p, "Request", o)
	return err
}

func (r *Resource) newRequest(amount float64, t terms, leaving *Resource) *request {
	q := r.spareRequests.Get()
	q.reset(r, amount, t, leaving)
	return q
}

func (q *request) reset(r *Resource, amount float64, t terms, leaving *Resource) {
	q.wants = append(q.wants[:0], want{resource: r, amount: amount})
	q.terms, q.oneOf, q.leaving, q.alone = t, false, leaving, false
}

// Need is an amount of a resource. For the same of several, see [Group.Needs].
type Need struct {
	Resource *Resource
	Amount   float64
}

// RequestAll waits until p can have all of needs at once, and holds none of
// them meanwhile. It stands in every line, and counts in the statistics of
// each. It takes the options of [Resource.Request] except [Amount].
func RequestAll(p *process.Process, needs []Need, opts ...process.Option) error {
	_, err := requestSeveral(p, "RequestAll", false, needs, opts)
	return err
}

// RequestAny waits until p can have one of needs, the first listed that fits,
// and returns that resource. It takes the options of [RequestAll]. It is
// rejected only if no line has room. While it waits it stands in every line
// that has, and counts in its length.
func RequestAny(p *process.Process, needs []Need, opts ...process.Option) (*Resource, error) {
	return requestSeveral(p, "RequestAny", true, needs, opts)
}

func requestSeveral(p *process.Process, call string, oneOf bool, needs []Need, opts []process.Option) (*Resource, error) {
	if err := checkNeeds(needs); err != nil {
		return nil, p.Env().Fail(fmt.Errorf("%s: %w", call, err))
	}
	var o option.Set
	r := needs[0].Resource
	if err := process.Kernel(p, seal.Key{}).Parse(r.sim, r.name, &o, call, option.Waiting|preemption, opts); err != nil {
		return nil, err
	}
	q := r.spareRequests.Get()
	q.wants = appendWants(q.wants[:0], needs)
	q.terms, q.oneOf, q.leaving, q.alone = termsIn(&o), oneOf, nil, false
	return q.block(p, call, &o)
}

// block waits for a request from the pool of its first resource.
func (q *request) block(p *process.Process, call string, o *option.Set) (*Resource, error) {
	_, err := process.Kernel(p, seal.Key{}).Block(call, o, q)
	chosen := q.chosen
	if !q.inLine {
		q.wants[0].resource.spareRequests.Put(q)
	}
	if err != nil {
		return nil, err
	}
	return chosen, nil
}

// Requesting is the case of process.Select that is a [Resource.Request].
// Options: [Amount], [Preemptible], [Restart], [Forfeit], [EvictNobody].
func (r *Resource) Requesting(opts ...process.Option) process.Case {
	var o option.Set
	err := option.Parse(&o, "Requesting", option.Amount|preemption, opts)
	return &request{
		wants:   []want{{resource: r, amount: amountIn(&o)}},
		terms:   termsIn(&o),
		mistake: errors.Join(r.check(err), r.check(checkAmount(amountIn(&o)))),
	}
}

// RequestingAll is the case of process.Select that is a [RequestAll].
// Options: [Preemptible], [Restart], [Forfeit], [EvictNobody].
func RequestingAll(needs []Need, opts ...process.Option) process.Case {
	var o option.Set
	if err := errors.Join(option.Parse(&o, "RequestingAll", preemption, opts), checkNeeds(needs)); err != nil {
		return &request{mistake: err}
	}
	return &request{wants: appendWants(nil, needs), terms: termsIn(&o)}
}

func checkNeeds(needs []Need) error {
	if len(needs) == 0 {
		return errors.New("no resource is named")
	}
	defer func() {
		for _, need := range needs {
			if need.Resource != nil {
				need.Resource.named = false
			}
		}
	}()
	for i, need := range needs {
		r := need.Resource
		if r == nil {
			return fmt.Errorf("resource %d is nil", i)
		}
		if r.named {
			return fmt.Errorf("%s is named twice; add up the amounts", r.name)
		}
		r.named = true
		if err := checkAmount(need.Amount); err != nil {
			return fmt.Errorf("%s: %w", r.name, err)
		}
	}
	return nil
}

func appendWants(wants []want, needs []Need) []want {
	for _, need := range needs {
		wants = append(wants, want{resource: need.Resource, amount: need.Amount})
	}
	return wants
}

func amountIn(o *option.Set) float64 {
	if o.Has(option.Amount) {
		return o.Amount
	}
	return 1
}

// terms are how a claim takes eviction, and whether it evicts.
type terms struct {
	level    int
	hasLevel bool
	onEvict  evictionMode

	evictsNobody bool
}

func termsIn(o *option.Set) terms {
	t := terms{level: o.Preemptible, hasLevel: o.Has(option.Preemptible), evictsNobody: o.Has(option.EvictNobody)}
	if o.Has(option.Restart) {
		t.onEvict = restart
	} else if o.Has(option.Forfeit) {
		t.onEvict = forfeit
	}
	return t
}
