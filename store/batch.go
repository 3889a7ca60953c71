package store

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/line"
	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// Batching says when a [Batcher] sends a batch off: at the first of Size,
// Timeout and Complete. Each may be left zero, but not all.
type Batching[T any] struct {
	Size     int                  // when it has this many members
	Timeout  float64              // this long after it got its first member
	Complete func(items []T) bool // when this holds; asked after each arrival, and must not change items

	// TimeoutFrom, in place of Timeout, is asked for a new timeout for each batch.
	TimeoutFrom process.Sampler

	// Admit, if not nil, picks who is batched. Enter lets the others pass.
	Admit func(item T) bool
}

// Batcher gathers processes into batches, like passengers for a ride. A batch
// is a process of its own, which acts for its members while they wait.
type Batcher[T any] struct {
	sim      *env.Env
	name     string
	rule     Batching[T]
	act      func(*process.Process, []T) error
	forming  line.Line[*member[T]]
	timer    *env.Timer
	timedOut bool // the timeout has passed, but no member was ready
	next     draft[T]
}

// draft is the next batch as far as the line has been searched, so that an
// arrival at the back costs no new search. Any other change discards it.
type draft[T any] struct {
	members []*member[T]
	items   []T
}

// NewBatcher makes a batcher. For each batch it starts a process of that name
// which calls act with the members' items, in line order.
func NewBatcher[T any](sim *env.Env, name string, rule Batching[T], act func(batch *process.Process, items []T) error) *Batcher[T] {
	b := &Batcher[T]{sim: sim, name: name, rule: rule, act: act}
	var err error
	switch {
	case act == nil:
		err = errors.New("the function is nil")
	case rule.Size < 0 || !(rule.Timeout >= 0):
		err = fmt.Errorf("a size of %d and a timeout of %v: both must be 0 or more", rule.Size, rule.Timeout)
	case rule.Timeout != 0 && rule.TimeoutFrom != nil:
		err = errors.New("it has both a Timeout and a TimeoutFrom; give one of them")
	case rule.Size == 0 && rule.Timeout == 0 && rule.TimeoutFrom == nil && rule.Complete == nil:
		err = errors.New("it needs a Size, a Timeout or a Complete, or no batch would ever leave")
	}
	if err != nil {
		_ = sim.Fail(fmt.Errorf("batcher %s: %w", name, err))
	}
	b.timer = sim.After(math.Inf(1), func() {
		b.timedOut = true
		b.examine()
	})
	return b
}

// Len returns how many processes wait for the next batch.
func (b *Batcher[T]) Len() int { return b.forming.Len() }

// Enter adds p to the next batch with item, and waits until that batch has ended
// and separated. It returns what process.Join on the batch would. Meanwhile p
// misses signals, and gets no Activity: the holds are the batch's. It takes the
// waiting options except process.OnBehalf; a timeout applies only until the batch leaves.
func (b *Batcher[T]) Enter(p *process.Process, item T, opts ...process.Option) error {
	var o option.Set
	k := process.Kernel(p, seal.Key{})
	if err := k.Parse(b.sim, b.name, &o, "Enter", option.Waiting&^option.OnBehalf, opts); err != nil {
		return err
	}
	m := &member[T]{batcher: b, item: item}
	m.Init(&b.forming, m)
	if _, err := k.Block("Enter", &o, m); err != nil || m.batch == nil {
		return err
	}
	return process.Join(p, m.batch)
}

// examine sends off every batch that is due. Frozen members stay behind.
func (b *Batcher[T]) examine() {
	for b.timedOut || b.rule.Complete != nil || b.rule.Size > 0 && b.forming.Len() >= b.rule.Size {
		full, d := b.gather(), &b.next
		if len(d.members) == 0 || !full && !b.timedOut && (b.rule.Complete == nil || !b.rule.Complete(slices.Clip(d.items))) {
			return
		}
		b.sendOff(d.members, d.items)
	}
}

// gather brings the draft up to date.
func (b *Batcher[T]) gather() (full bool) {
	d := &b.next
	for !full {
		m := b.forming.First()
		if len(d.members) != 0 {
			m = b.forming.After(&d.members[len(d.members)-1].Place)
		}
		if m == nil {
			break
		}
		d.members, d.items = append(d.members, m), append(d.items, m.item)
		full = len(d.members) == b.rule.Size
	}
	return full
}

func (b *Batcher[T]) sendOff(members []*member[T], items []T) {
	b.timedOut = false
	for _, m := range members {
		m.Waiter.Honor() // it stands in no other line
	}
	// Started after the members are honored, so that they have joined it before it can end.
	batch := process.Start(b.sim, b.name, func(p *process.Process) error { return b.act(p, items) })
	for _, m := range members {
		m.batch = batch
	}
	if b.forming.Len() != 0 {
		b.startClock()
	}
}

func (b *Batcher[T]) startClock() {
	if from := b.rule.TimeoutFrom; from != nil {
		d := from.Sample()
		if _, err := env.Kernel(b.sim, seal.Key{}).TimeAfter("batcher "+b.name+": timeout", d, false); err == nil {
			_ = b.timer.Reset(d)
		}
	} else if b.rule.Timeout > 0 {
		_ = b.timer.Reset(b.rule.Timeout) // checked by NewBatcher
	}
}

// member is the process.Case of waiting for a batch to leave.
type member[T any] struct {
	line.Place[*member[T]]
	batcher *Batcher[T]
	item    T
	batch   *process.Process
}

func (m *member[T]) Try(w process.Waiter) {
	if admit := m.batcher.rule.Admit; admit != nil && !admit(m.item) {
		w.Honor()
	}
}

func (m *member[T]) Enter(w process.Waiter) {
	b := m.batcher
	if m.Place.Enter(w); b.forming.Len() == 1 {
		b.startClock()
	}
	if !m.IsLast() {
		b.next = draft[T]{}
	}
	b.examine()
}

func (m *member[T]) Leave(w process.Waiter) {
	b := m.batcher
	b.next = draft[T]{}
	if m.Place.Leave(w); b.forming.Len() == 0 {
		b.timedOut = false
		b.timer.Cancel()
	}
}

func (m *member[T]) Recheck(w process.Waiter) {
	m.batcher.next = draft[T]{}
	m.Place.Recheck(w)
	m.batcher.examine()
}

func (m *member[T]) Status() process.Status { return process.Waiting }

func (m *member[T]) Describe() (string, iter.Seq[*process.Process]) {
	return "the next batch of " + m.batcher.name, nil
}
