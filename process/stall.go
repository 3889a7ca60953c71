package process

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/batonsim/baton/env"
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
	w := worldOf(sim)
	stall := Stall{Cycles: w.cycles()}
	w.drive(func() {
		for _, p := range w.inOrder() {
			if p.stalled() {
				stall.Blocked = append(stall.Blocked, p.explain())
			}
		}
	})
	return stall
}

func (p *Process) stalled() bool {
	return p.status != Current && p.status != Data && (!p.entry.Queued() || p.activity == standingBy)
}

const holdersShown = 10

func (p *Process) explain() Blocked {
	b := Blocked{Process: p, Status: p.status, Since: p.since}
	b.File, b.Line = p.location()
	var wanted []string
	for what := range p.obstacles() {
		wanted = append(wanted, what)
	}
	b.On = strings.Join(wanted, " or ")
	for holder := range p.blockers() {
		if len(b.Holders) == holdersShown {
			break
		}
		if !slices.Contains(b.Holders, holder) {
			b.Holders = append(b.Holders, holder)
		}
	}
	return b
}

func (p *Process) obstacles() iter.Seq2[string, iter.Seq[*Process]] {
	return func(yield func(string, iter.Seq[*Process]) bool) {
		for _, e := range p.evictions() {
			if !yield(e.Describe()) {
				return
			}
		}
		for i := 0; p.flags&inLine != 0 && i < len(p.ties.entered); i++ {
			if !yield(p.ties.entered[i].Describe()) {
				return
			}
		}
	}
}

// blockers yields those who hold what p waits for.
func (p *Process) blockers() iter.Seq[*Process] {
	return func(yield func(*Process) bool) {
		for _, holders := range p.obstacles() {
			if holders == nil {
				continue
			}
			for holder := range holders {
				if !yield(holder) {
					return
				}
			}
		}
	}
}

// cycles searches depth first, and names at most one cycle per process. It
// keeps its own stack, since a chain can be as long as there are processes.
func (w *world) cycles() (found [][]*Process) {
	type step struct {
		process   *Process
		untried   []*Process
		namedUpTo int // the last depth, up to here, whose process is in a cycle already
	}
	const explored = -1
	depth := map[*Process]int{}
	path := []step{{untried: w.inOrder()}}
	for len(path) != 0 {
		top := &path[len(path)-1]
		if len(top.untried) == 0 {
			depth[top.process], path = explored, path[:len(path)-1]
			continue
		}
		p := top.untried[0]
		top.untried = top.untried[1:]
		if d, seen := depth[p]; !seen && p.stalled() {
			depth[p] = len(path)
			path = append(path, step{p, p.stalledBlockers(), top.namedUpTo})
		} else if seen && d > top.namedUpTo {
			var cycle []*Process
			for i := d; i < len(path); i++ {
				cycle, path[i].namedUpTo = append(cycle, path[i].process), i
			}
			found = append(found, cycle)
		}
	}
	return found
}

func (p *Process) stalledBlockers() (stalled []*Process) {
	if p.blocksOnlyItself() {
		return []*Process{p}
	}
	for blocker := range p.blockers() {
		if blocker != p && blocker.stalled() {
			stalled = append(stalled, blocker)
		}
	}
	return stalled
}

// blocksOnlyItself tells a process that is in its own way from one that holds
// part of what it waits for, and waits for others to release theirs.
func (p *Process) blocksOnlyItself() (only bool) {
	for blocker := range p.blockers() {
		if only = blocker == p; !only {
			break
		}
	}
	return only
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
