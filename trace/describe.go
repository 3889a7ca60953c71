package trace

import (
	"math"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/display"
	"github.com/batonsim/baton/internal/floorplan"
)

// Describe puts into words what r says beyond its time, process and action,
// such as "1 of clerks (3/3 in use, 2 waiting)". It is the detail of a [Text]
// trace: one line, with control characters escaped, and empty if there is no
// more to say.
func Describe(r env.Record) string { return display.Escape(describe(r)) }

func describe(r env.Record) string {
	switch r.Kind {
	case env.KindProcess:
		return describeProcess(r)
	case env.KindCallback:
		if r.Action == env.ActionSchedule {
			return r.Object + " " + due("for", r)
		}
		return r.Object
	case env.KindSignal:
		if r.Due > r.Time {
			return r.Object + " " + due("for", r)
		}
		return r.Object
	case env.KindResource, env.KindContainer, env.KindStore, env.KindQueue:
		return describeChange(r) + " (" + describeLevel(r) + ")"
	case env.KindState:
		return describeState(r)
	case floorplan.Kind:
		if r.Action == floorplan.Picture {
			return "" // its bytes are of no use to a reader
		}
	}
	return join(": ", r.Object, r.Detail)
}

func describeProcess(r env.Record) string {
	switch r.Action {
	case env.ActionRun, env.ActionPassivate, env.ActionStandby, env.ActionCreate, env.ActionEnd, env.ActionCancel,
		env.ActionMode, env.ActionInterrupt:
		return r.Detail
	case env.ActionHold:
		if r.Entry == 0 && r.Status == "scheduled" {
			return "for ever"
		}
		return outlook("until", r)
	case env.ActionWait:
		if r.Entry != 0 {
			return "for " + r.Detail + ", " + due("at most until", r)
		}
		return "for " + r.Detail
	}
	return join(", ", r.Detail, outlook("due at", r))
}

// outlook says when the process runs next or, if that is open, its status.
func outlook(preposition string, r env.Record) string {
	switch {
	case r.Entry == 0:
		return r.Status
	case r.Status != "scheduled":
		return r.Status + " " + due("until", r)
	case r.Due == r.Time && r.Action != env.ActionHold:
		return join(", ", "due now", priority(r))
	}
	return due(preposition, r)
}

func due(preposition string, r env.Record) string {
	return join(", ", preposition+" "+display.Number(r.Due)+" (+"+display.Number(r.Due-r.Time)+")", priority(r))
}

func priority(r env.Record) string {
	switch r.Priority {
	case 0:
		return ""
	case math.MinInt:
		return "ahead of all others"
	case math.MaxInt:
		return "after all others"
	}
	return "priority " + display.Number(float64(r.Priority))
}

func describeChange(r env.Record) string {
	what := display.Number(r.Amount)
	switch r.Action {
	case env.ActionCreate, env.ActionResize:
		return join(", ", string(r.Kind)+" "+r.Object, r.Detail)
	case env.ActionEnqueue:
		return join(", ", describeLine(r), priority(r))
	case env.ActionDequeue:
		return describeLine(r)
	case env.ActionMove:
		return r.Detail + " to " + r.Object
	case env.ActionPut, env.ActionGet:
		if r.Kind != env.KindContainer {
			what = r.Detail
		}
		if r.Action == env.ActionPut {
			return what + " into " + r.Object
		}
		return what + " from " + r.Object
	}
	return join(", ", what+" of "+r.Object, r.Detail)
}

func describeLine(r env.Record) string {
	if r.Kind == env.KindResource {
		return join(", ", "at "+r.Object, r.Detail)
	}
	return "at " + r.Object + " to " + r.Detail
}

func describeLevel(r env.Record) string {
	level := display.Number(r.Level)
	if !math.IsInf(r.Capacity, 1) {
		level += "/" + display.Number(r.Capacity)
	}
	if r.Kind == env.KindResource {
		level += " in use"
	} else {
		level += " inside"
	}
	return join(", ", level, waiting(r))
}

func describeState(r env.Record) string {
	text := "at " + r.Object
	switch r.Action {
	case env.ActionCreate:
		text = "state " + r.Object + " = " + r.Detail
	case env.ActionSet:
		text = r.Object + " = " + r.Detail
	case env.ActionEnqueue:
		text = join(", ", text, priority(r))
	}
	if r.Queued != 0 {
		text += " (" + waiting(r) + ")"
	}
	return text
}

func waiting(r env.Record) string {
	if r.Queued == 0 {
		return ""
	}
	return display.Number(r.Queued) + " waiting"
}

// join is strings.Join for two parts that may be empty.
func join(separator, a, b string) string {
	if a == "" || b == "" {
		return a + b
	}
	return a + separator + b
}
