package process

import (
	"fmt"
	"math"
	"strconv"

	"github.com/batonsim/baton/internal/site"
)

// activation is what a process has only while it is live. It is recycled, so a
// model that starts millions of processes allocates just their small handles.
type activation struct {
	process   *Process
	goroutine *goroutine // nil until its function has begun
	generator *generator // if others can do its turns; see arriveInPlace
	call      call
	holdings  []Holding
	pending   *pending // nil until it first needs one
	pause     *pause   // likewise
	name      string   // kept only for observers, who ask for it all the time

	suspendedAt *site.Location // the model's line, if an observer had it looked up

	rank    uint64  // among all activations, from 1
	started float64 // when its function began
	index   int32   // in the table
	ending  bool    // only its deferred functions may still run

	hasSuspended bool // kept only for observers
}

// reset readies a for another process. Lines and holdings have been dealt with.
func (a *activation) reset() {
	c := &a.call
	c.result, c.phase = result{}, outOfLine
	a.process, a.goroutine, a.generator, a.name, a.ending = nil, nil, nil, "", false
	a.suspendedAt, a.hasSuspended = nil, false
	if a.pending != nil {
		*a.pending = pending{}
	}
	if a.pause != nil {
		*a.pause = pause{}
	}
}

// review turns the shortcuts back on if nothing unusual is left.
func (p *Process) review() {
	t, a := p.table, p.live
	p.careful = t.observed || p.failed || a.ending || a.pending.any() || a.evicted() || t.failure() != nil
}

// An activation is the owner of its process's entry.

func (a *activation) String() string        { return a.process.Name() }
func (a *activation) Process() fmt.Stringer { return (*fixedName)(a.process) }

// fixedName spells a process's name from what never changes, so any goroutine may ask for it.
type fixedName Process

func (n *fixedName) String() string {
	if n.family.unnumbered {
		return n.family.name
	}
	return n.family.name + "." + strconv.Itoa(n.number)
}

// Fire is how the root goroutine hands the baton to a process.
func (a *activation) Fire() {
	goroutines := a.process.table.goroutines
	if a.generator != nil {
		a = a.generator.arriveInPlace()
	}
	if a != nil {
		goroutines.engine.Switch(goroutines.engine.Root(), goroutines.workerFor(a))
	}
}

func (a *activation) Warm() uint64 {
	if a.goroutine == nil {
		return 0
	}
	return uint64(a.process.status) + math.Float64bits(a.process.times.spent[Scheduled]) + a.goroutine.Warm()
}
