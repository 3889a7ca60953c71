package process

import (
	"fmt"
	"iter"
	"slices"

	"github.com/batonsim/baton/internal/seal"
)

// deadlockSearch goes depth first from waiters to holders, and names at most one
// cycle per process. It keeps its own stack, since a chain can be as long as
// there are processes.
type deadlockSearch struct {
	path   []searchStep
	depth  map[*Process]int // on the path, or done
	shared map[fmt.Stringer]*suspects
	cycles [][]*Process
}

// done is the depth of a process that can be in no further cycle.
const done = -1

type searchStep struct {
	process   *Process
	untried   []*suspects
	next      int // in untried[0]
	namedUpTo int // the last depth, up to here, whose process is in a cycle already
}

// suspects is a list of stalled processes. skip leads past those that are done.
type suspects struct {
	processes []*Process
	skip      []int
}

func suspectsAmong(processes iter.Seq[*Process]) *suspects {
	s := new(suspects)
	for p := range processes {
		if p.stalled() {
			s.processes, s.skip = append(s.processes, p), append(s.skip, len(s.skip)+1)
		}
	}
	return s
}

func (t *table) cycles() [][]*Process {
	s := deadlockSearch{depth: map[*Process]int{}, shared: map[fmt.Stringer]*suspects{}}
	s.path = []searchStep{{untried: []*suspects{suspectsAmong(slices.Values(t.inOrder()))}}}
	for len(s.path) != 0 {
		top := &s.path[len(s.path)-1]
		p := s.nextSuspect(top)
		switch depth, seen := s.depth[p]; {
		case p == nil:
			s.depth[top.process], s.path = done, s.path[:len(s.path)-1]
		case !seen:
			s.visit(p)
		case p != top.process && depth > top.namedUpTo:
			s.nameCycle(depth)
		}
	}
	return s.cycles
}

func (s *deadlockSearch) nextSuspect(step *searchStep) *Process {
	for ; len(step.untried) != 0; step.untried, step.next = step.untried[1:], 0 {
		list, i := step.untried[0], step.next
		for i < len(list.processes) && s.depth[list.processes[i]] == done {
			i = list.skip[i]
		}
		for j := step.next; j < i; {
			j, list.skip[j] = list.skip[j], i
		}
		if i < len(list.processes) {
			step.next = i + 1
			return list.processes[i]
		}
	}
	return nil
}

func (s *deadlockSearch) visit(p *Process) {
	s.depth[p] = len(s.path)
	s.path = append(s.path, searchStep{process: p, namedUpTo: s.path[len(s.path)-1].namedUpTo})
	if p.blocksOnlyItself() {
		s.nameCycle(len(s.path) - 1)
		return
	}
	step := &s.path[len(s.path)-1]
	for o := range p.obstacles {
		if common, ok := o.(heldInCommon); ok {
			for held, holders := range common.HolderSets(seal.Key{}) {
				if s.shared[held] == nil {
					s.shared[held] = suspectsAmong(holders)
				}
				step.untried = append(step.untried, s.shared[held])
			}
		} else if _, holders := o.Describe(); holders != nil {
			step.untried = append(step.untried, suspectsAmong(holders))
		}
	}
}

// nameCycle notes the path from depth on.
func (s *deadlockSearch) nameCycle(depth int) {
	var cycle []*Process
	for i := depth; i < len(s.path); i++ {
		p := s.path[i].process
		cycle, s.path[i].namedUpTo, s.depth[p] = append(cycle, p), i, done
	}
	s.cycles = append(s.cycles, cycle)
}

// blocksOnlyItself tells a process that is in its own way from one that holds
// part of what it waits for, and waits for others to release theirs.
func (p *Process) blocksOnlyItself() (only bool) {
	for blocker := range p.blockers {
		if only = blocker == p; !only {
			break
		}
	}
	return only
}
