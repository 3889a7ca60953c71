package report

import (
	"fmt"
	"math"

	"github.com/batonsim/baton/env"
)

// object is a resource, container, store, queue or state. Records know it by
// its name alone, so namesakes are added up into one.
type object struct {
	objectName
	index int

	totals
	levels, capacities, queueings history

	waits, putWaits spread
}

// totals describe the objects of one name, taken together.
type totals struct {
	namesakes               int
	level, capacity, queued float64 // the capacity is NaN if unknown
}

type objectName struct {
	kind env.Kind
	name string
}

// objects are the first maxObjects that the records name.
type objects struct {
	list    []*object
	byName  map[objectName]*object
	last    *object // records come in runs about one object
	leftOut int64
}

// observe returns the object that r is about, or nil.
func (os *objects) observe(r *env.Record) *object {
	if !isObject(r.Kind) {
		return nil
	}
	name := objectName{r.Kind, r.Object}
	o := os.last
	if o == nil || o.objectName != name {
		o = os.byName[name]
	}
	if o == nil && len(os.list) == maxObjects {
		if r.Action == env.ActionCreate {
			os.leftOut++
		}
		return nil
	}
	if o == nil {
		if os.byName == nil {
			os.byName = map[objectName]*object{}
		}
		o = &object{objectName: name, index: len(os.list)}
		os.list, os.byName[name] = append(os.list, o), o
	}
	os.last = o
	o.observe(r)
	return o
}

func isObject(kind env.Kind) bool {
	switch kind {
	case env.KindResource, env.KindContainer, env.KindStore, env.KindQueue, env.KindState:
		return true
	}
	return false
}

func (o *object) observe(r *env.Record) {
	o.update(r)
	o.levels.set(r.Time, o.level)
	o.capacities.set(r.Time, o.capacity)
	o.queueings.set(r.Time, o.queued)
}

func (o *totals) update(r *env.Record) {
	if r.Action == env.ActionCreate {
		o.namesakes++
	}
	if o.namesakes > 1 {
		o.addUp(r)
	} else {
		o.level, o.capacity, o.queued = r.Level, r.Capacity, r.Queued
	}
}

// addUp follows the changes, since a record's totals are those of one namesake.
func (o *totals) addUp(r *env.Record) {
	waiting := 1.0
	if r.Kind == env.KindResource {
		waiting = r.Amount
	}
	switch r.Action {
	case env.ActionCreate:
		o.level += r.Level
		o.capacity += r.Capacity
	case env.ActionResize:
		o.capacity = math.NaN()
	case env.ActionGrant, env.ActionPut:
		o.level += r.Amount
	case env.ActionRelease, env.ActionPreempt, env.ActionGet:
		o.level = minus(o.level, r.Amount)
	case env.ActionEnqueue:
		o.queued += waiting
	case env.ActionDequeue:
		o.queued = minus(o.queued, waiting)
	}
}

// minus leaves no rounding error behind when all is taken away.
func minus(total, part float64) float64 {
	if rest := total - part; rest > 1e-9*total {
		return rest
	}
	return 0
}

func (o *object) title() string { return clip(o.name, nameLength) }

func (o *object) subtitle() string {
	if o.namesakes > 1 {
		return fmt.Sprintf("%s of this name, taken together", count(o.namesakes, string(o.kind)))
	}
	return string(o.kind)
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
