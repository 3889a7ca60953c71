// Package queue is a monotone priority queue: entries come out by time, then
// priority, then order of arrival, and none may be added before the time of
// the last one taken.
//
// Entries that are due later are ordered by time alone, which keeps that
// structure small and quick. Ties are sorted out when their time has come.
package queue

import (
	"math"
	"sync/atomic"
)

// Owner is what an entry stands for.
type Owner interface {
	Fire()
	String() string
}

// Warmer is an Owner that is told when its entry will soon be due, if there are
// so many that they have left the cache. Warm reads what Fire will read, and
// returns anything that depends on that.
type Warmer interface {
	Warm() uint64
}

// The priorities beyond those that a model can use.
const (
	First = math.MinInt
	Last  = math.MaxInt
)

type place uint8

const (
	nowhere place = iota
	dueNow
	dueLater
	aside
)

// Entry is a place in the queue. Embed it in its owner.
type Entry struct {
	Owner    Owner
	Time     float64
	Priority int
	order    int64
	place    place
	Callback bool // the scheduler traces its firing
}

// Queued reports whether the entry is waiting for its turn.
func (e *Entry) Queued() bool { return e.place != nowhere }

// Order ranks the entry among those of its time and priority. It differs each
// time that an entry is added, and is 0 after Remove.
func (e *Entry) Order() int64 { return e.order }

// Queue holds the entries and the time. The zero value is empty, and
// allows no direct handoff.
type Queue struct {
	now      float64
	horizon  float64
	taken    uint64
	budget   atomic.Uint64
	advanced uint64 // the value of taken when the time last moved
	orders   int64
	present  present
	future   future
}

// Now returns the time of the last entry taken, or the time advanced to.
func (q *Queue) Now() float64 { return q.now }

// NowField returns where Now is kept, for the caller to read only.
func (q *Queue) NowField() *float64 { return &q.now }

// Taken returns how many entries were taken, in all and at the present time.
func (q *Queue) Taken() (total, atPresent uint64) { return q.taken, q.taken - q.advanced }

// AllowDirect lets Next take entries due before horizon, until total have been taken in all.
func (q *Queue) AllowDirect(horizon float64, total uint64) {
	q.horizon = horizon
	q.budget.Store(total)
}

// StopDirect makes Next return nil. Any goroutine may call it.
func (q *Queue) StopDirect() { q.budget.Store(0) }

func (q *Queue) directAllowed() bool { return q.taken < q.budget.Load() }

// Add queues e for a finite time t, not before now. An urgent entry goes
// ahead of those with its time and priority.
func (q *Queue) Add(e *Entry, t float64, priority int, urgent bool) {
	q.orders++
	e.Time, e.Priority, e.order = t, priority, q.orders
	if urgent {
		e.order = -e.order
	}
	switch {
	case t > q.now:
		e.place = dueLater
		q.future.push(itemFor(e))
	case priority == 0 && !urgent:
		q.present.append(e)
	default:
		q.present.insert(e)
	}
}

// AddTimeout is Add at priority 0, for an entry that is likely to be removed before it is due.
func (q *Queue) AddTimeout(e *Entry, t float64) {
	if t <= q.now {
		q.AddNow(e)
		return
	}
	q.orders++
	e.Time, e.Priority, e.order, e.place = t, 0, q.orders, dueLater
	q.future.pushTimeout(e)
}

// AddNow is Add for now, at priority 0.
func (q *Queue) AddNow(e *Entry) {
	q.orders++
	e.Time, e.Priority, e.order = q.now, 0, q.orders
	q.present.append(e)
}

// SetAside marks e as queued and gives it an order, for a caller that keeps
// it in a list of its own. Remove works on it as on any other.
func (q *Queue) SetAside(e *Entry) {
	q.orders++
	e.order, e.place = q.orders, aside
}

// Remove takes e out if it is queued. Its slot is skipped or swept up later.
func (q *Queue) Remove(e *Entry) {
	was := e.place
	e.place, e.order = nowhere, 0
	if was == dueLater {
		q.future.noteRemoval()
	}
}

// Peek returns the time of the next entry, or +Inf.
func (q *Queue) Peek() float64 {
	if q.present.any() {
		return q.now
	}
	return q.future.earliest()
}

// AdvanceTo moves the time forward to t, which must not be after Peek.
func (q *Queue) AdvanceTo(t float64) {
	if t > q.now {
		q.now, q.advanced = t, q.taken
		q.gatherTies()
	}
}

// Roundoff bounds how far a time near t can be from its true value, if it is
// the result of that many sums. Beyond 65,536 it grows no further, so it stays
// below 2 parts in 10^11.
func Roundoff(t float64, sums uint64) float64 {
	return float64(t * (0x1p-52 * float64(min(sums, 1<<16)+8)))
}

// Align moves the entries that are due after now, and up to limit, to the time t.
func (q *Queue) Align(limit, t float64) {
	var buffer [8]*Entry
	moved := buffer[:0]
	for q.future.earliest() <= limit {
		moved = append(moved, q.future.pop())
	}
	for _, e := range moved {
		e.Time, e.place = t, dueLater
		q.future.push(itemFor(e))
	}
}

// Next is Take while direct handoff is allowed, and nil otherwise.
func (q *Queue) Next() *Entry {
	if !q.directAllowed() {
		return nil
	}
	return q.Take(q.horizon)
}

// Take removes the next entry and moves the time to it. It returns nil if
// that would move the time to horizon or beyond.
func (q *Queue) Take(horizon float64) *Entry {
	if !q.present.vacant() {
		e := q.present.takeFromRing()
		if e == nil {
			e = q.present.take()
		}
		if e != nil {
			q.taken++
			return e
		}
	}
	if q.future.earliest() >= horizon {
		return nil
	}
	return q.arriveAt(q.future.pop())
}

// Skip counts an entry that would be added for now and taken at once. It
// reports false, and does nothing, if anything else would come first.
func (q *Queue) Skip() bool {
	if q.present.vacant() && q.directAllowed() {
		q.taken++
		return true
	}
	return false
}

// Leap is like Skip, for an entry at a time t after now, to which it moves.
func (q *Queue) Leap(t float64) bool {
	if t < q.future.earliest() && t < q.horizon && q.present.vacant() && q.directAllowed() {
		q.now, q.advanced = t, q.taken
		q.taken++
		return true
	}
	return false
}

// Exchange is Add at priority 0 followed by Next, only quicker.
func (q *Queue) Exchange(e *Entry, t float64) *Entry {
	earliest := q.future.earliest()
	if t <= q.now || !q.present.vacant() || !q.directAllowed() || t <= earliest {
		q.Add(e, t, 0, false)
		return q.Next()
	}
	q.orders++
	e.Time, e.Priority, e.order, e.place = t, 0, q.orders, dueLater
	if earliest >= q.horizon {
		q.future.push(itemFor(e))
		return nil
	}
	return q.arriveAt(q.future.replace(e))
}

// arriveAt moves the time to that of e, which has just left the future, and
// returns e or the entry that wins a tie with it.
func (q *Queue) arriveAt(e *Entry) *Entry {
	q.now, q.advanced = e.Time, q.taken
	q.taken++
	if q.future.earliest() != q.now {
		return e
	}
	q.present.insert(e)
	q.gatherTies()
	return q.present.take()
}

func (q *Queue) gatherTies() {
	for q.future.earliest() == q.now {
		q.present.insert(q.future.pop())
	}
}
