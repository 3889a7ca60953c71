package env

import (
	"github.com/batonsim/baton/internal/queue"
	"github.com/batonsim/baton/internal/site"
)

// Record is one happening, as an observer gets it. Kind says what it is about,
// and so which of the further fields are set.
type Record struct {
	Time    float64
	Kind    Kind
	Action  Action
	Process string // whom it happened to, or else who did it; may be empty
	Object  string // the resource, store or other thing; empty for a process
	Detail  string // free text, such as an item, a value or a reason
	File    string // of the model; empty where the scheduler acted alone
	Line    int

	// Status is a process's status from now on.
	Status string

	// Entry, unless 0, identifies the entry that a process has from now on, or
	// a callback's. Entries run by Due, then Priority, then Entry.
	Entry    int64
	Due      float64
	Priority int // on ActionEnqueue, the priority in that line

	// Amount is what was asked for, granted or moved. The others describe the
	// object afterwards: what is in use or in it, what fits (which may be
	// +Inf), and what is waiting.
	Amount, Level, Capacity, Queued float64
}

// Kind is the kind of thing that a [Record] is about.
type Kind string

// The kinds of record. A primitive of your own may add others.
const (
	KindProcess   Kind = "process"
	KindCallback  Kind = "callback" // any entry that is not a process's
	KindEvent     Kind = "event"
	KindResource  Kind = "resource"
	KindContainer Kind = "container"
	KindStore     Kind = "store"
	KindQueue     Kind = "queue"
	KindState     Kind = "state"
	KindSignal    Kind = "signal"
	KindNote      Kind = "note"
)

// Action is what a [Record] says has happened.
type Action string

// What happens to a process. Every change of its status or entry is one of these.
const (
	ActionCreate    Action = "create" // of objects too
	ActionActivate  Action = "activate"
	ActionRun       Action = "run"
	ActionHold      Action = "hold"
	ActionPassivate Action = "passivate"
	ActionStandby   Action = "standby"
	ActionWait      Action = "wait"  // its call could not take effect at once
	ActionHonor     Action = "honor" // its call took effect
	ActionAbort     Action = "abort" // its call ended otherwise; Detail says how
	ActionInterrupt Action = "interrupt"
	ActionResume    Action = "resume"
	ActionEvict     Action = "evict"
	ActionRestore   Action = "restore"
	ActionMode      Action = "mode"
	ActionEnd       Action = "end"
	ActionCancel    Action = "cancel"
)

// What happens to a callback.
const (
	ActionSchedule   Action = "schedule"
	ActionUnschedule Action = "unschedule"
	ActionFire       Action = "fire"
)

// What happens at an object.
const (
	ActionEnqueue Action = "enqueue" // the process joins its line
	ActionDequeue Action = "dequeue" // the process leaves its line, served or not
	ActionMove    Action = "move"    // the process has left the line that Detail names, to go on waiting here
	ActionGrant   Action = "grant"   // the process holds Amount more
	ActionRelease Action = "release" // the process holds Amount less
	ActionPreempt Action = "preempt" // likewise, by force
	ActionReject  Action = "reject"
	ActionResize  Action = "resize"
	ActionPut     Action = "put"
	ActionGet     Action = "get"
	ActionSet     Action = "set"
	ActionSucceed Action = "succeed"
	ActionFail    Action = "fail"
	ActionSend    Action = "send"
	ActionNote    Action = "note"
)

// Observed reports whether anyone is listening. Check it before building a
// record that costs something.
func (e *Env) Observed() bool { return len(e.observers) != 0 }

// Emit passes r to the observers, after filling in the time, the model's file
// and line and, if r names none, the running process.
func (e *Env) Emit(r Record) {
	if e.Observed() {
		e.emit(&r, nil)
	}
}

// emit looks up the model's line unless it is given.
func (e *Env) emit(r *Record, at *site.Location) {
	r.Time = e.Now()
	if r.Process == "" {
		r.Process = e.currentName()
	}
	if e.wantsLines() {
		if at == nil {
			at = e.lines.Find(string(r.Action))
		}
		r.File, r.Line = at.File, at.Line
	}
	for _, o := range e.observers {
		o.observe(*r)
	}
}

type observer struct {
	observe func(Record)
	linesIf func() bool
}

// Note puts a line of the model's own into the trace.
func (e *Env) Note(text string) { e.Emit(Record{Kind: KindNote, Action: ActionNote, Detail: text}) }

func (e *Env) noteCallback(action Action, entry *queue.Entry) {
	if e.Observed() {
		e.emitCallback(action, entry)
	}
}

func (e *Env) emitCallback(action Action, entry *queue.Entry) {
	e.Emit(Record{
		Kind: KindCallback, Action: action, Object: entry.Owner.String(),
		Entry: entry.Order(), Due: entry.Time, Priority: entry.Priority,
	})
}
