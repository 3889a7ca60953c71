package process

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/site"
)

// Stall says who cannot go on by themselves, and why. It prints as a report.
// A server that idles for ever is listed too, and is nothing to worry about;
// a cycle is.
type Stall struct {
	Blocked []Blocked // in the order of their activation
	// Cycles lists groups in which each process waits for what the next one
	// holds, and the last for the first.
	Cycles [][]*Process
}

// Blocked is one process in a [Stall].
type Blocked struct {
	Process *Process
	Status  Status
	Since   float64
	On      string     // what it waits for, if it is in a line
	Holders []*Process // who has that: the first ten
	File    string     // where it is blocked; empty if it has not started
	Line    int
}

// Stalled returns the live processes that have no entry. Call it when a run
// has ended with nothing left, and before Close.
func Stalled(sim *env.Env) Stall {
	t := tableOf(sim)
	stall := Stall{Cycles: t.cycles()}
	t.env.Drive(func() {
		for _, p := range t.inOrder() {
			if p.stalled() {
				stall.Blocked = append(stall.Blocked, p.explain())
			}
		}
	})
	return stall
}

func (p *Process) stalled() bool {
	return p.status != Current && p.status != Data && math.IsInf(p.ScheduledTime(), 1)
}

// location returns the line at which a process that is not current is blocked.
// Asking its goroutine costs nothing until somebody wants to know.
func (p *Process) location() (file string, line int) {
	if p.hasBaton() { // an observer is asking
		return site.Find()
	}
	if !p.hasBegun() || p.live.goroutine.cancelingOther {
		return "", 0
	}
	e := errand{locate: true}
	p.live.goroutine.wakeOutOfTurn(&e)
	return e.file, e.line
}

const holdersShown = 10

func (p *Process) explain() Blocked {
	b := Blocked{Process: p, Status: p.status, Since: p.times.since}
	b.File, b.Line = p.location()
	var wanted []string
	for o := range p.obstacles {
		what, _ := o.Describe()
		wanted = append(wanted, what)
	}
	b.On = strings.Join(wanted, " or ")
	for holder := range p.blockers {
		if len(b.Holders) == holdersShown {
			break
		}
		if !slices.Contains(b.Holders, holder) {
			b.Holders = append(b.Holders, holder)
		}
	}
	return b
}

// obstacle is a case that a process waits for, or a claim that it was evicted from.
type obstacle interface {
	Describe() (what string, holders iter.Seq[*Process])
}

func (p *Process) obstacles(yield func(obstacle) bool) {
	for _, e := range p.live.evictions() {
		if !yield(e) {
			return
		}
	}
	for c := range p.live.call.cases {
		if !yield(c.Case) {
			return
		}
	}
}

// blockers yields those who hold what p waits for.
func (p *Process) blockers(yield func(*Process) bool) {
	for o := range p.obstacles {
		if _, holders := o.Describe(); holders != nil {
			for holder := range holders {
				if !yield(holder) {
					return
				}
			}
		}
	}
}

// maxListed bounds each list in a report.
const maxListed = 50

// String lists the first 50 cycles and the first 50 blocked processes.
func (s Stall) String() string {
	if len(s.Blocked) == 0 {
		return "no process is blocked"
	}
	var lines []string
	for _, cycle := range s.Cycles[:min(maxListed, len(s.Cycles))] {
		lines = append(lines, "cycle: "+joinNames(cycle, " -> ")+" -> "+cycle[0].Name())
	}
	for _, b := range s.Blocked[:min(maxListed, len(s.Blocked))] {
		lines = append(lines, b.String())
	}
	if rest := len(s.Blocked) - maxListed; rest > 0 {
		lines = append(lines, fmt.Sprintf("and %d more", rest))
	}
	return strings.Join(lines, "\n")
}

// String says it in one line.
func (b Blocked) String() string {
	s := b.Process.Name()
	if b.File != "" {
		s += fmt.Sprintf(" (%s:%d)", b.File, b.Line)
	}
	s += fmt.Sprintf(" is %v since t=%.7g", b.Status, b.Since)
	if b.On != "" {
		s += ": " + b.On
	}
	if len(b.Holders) != 0 {
		s += ", held by " + joinNames(b.Holders, ", ")
	}
	return s
}

func joinNames(ps []*Process, separator string) string {
	var names []string
	for _, p := range ps[:min(maxListed, len(ps))] {
		names = append(names, p.Name())
	}
	if rest := len(ps) - maxListed; rest > 0 {
		names = append(names, fmt.Sprintf("%d more", rest))
	}
	return strings.Join(names, separator)
}
