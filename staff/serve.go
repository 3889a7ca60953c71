package staff

import (
	"fmt"
	"iter"

	"github.com/batonsim/baton/internal/line"
	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/process"
)

// Who is served, and by whom.
//
// The pool's line is kept as one for each skill, with keys that compare across
// them. So nobody is held up by a request for another skill, and a free member
// looks only at the heads of their own lines. Between offers, no skill has both
// an idle member and a request that is ready.

type skill struct {
	pool        *Pool
	name        string
	description string
	hasCycles   bool // a schedule of one of its members repeats

	line       line.Line[*job]
	idle, busy list.List[*member] // the idle in the order of the pool's policy
	servable   list.Node[*skill]  // in the pool's list, under the key of its head
}

func (pool *Pool) addSkill(name string) *skill {
	s := pool.bySkill[name]
	if s == nil {
		s = &skill{pool: pool, name: name, description: "1 of " + pool.name}
		if s.servable.Value = s; name != "" {
			s.description += fmt.Sprintf(" with the skill %s", name)
		}
		if pool.sim.Observed() {
			s.line.Trace = pool.traceLine
		}
		pool.skills, pool.bySkill[name] = append(pool.skills, s), s
	}
	return s
}

func (s *skill) String() string { return s.description }

// choose returns the idle member that j gets, or nil.
func (s *skill) choose(j *job) *member {
	if m := j.preferred; m != nil && m.idle && m.has(s) {
		return m
	}
	if first := s.idle.Front(); first != nil {
		return first.Value
	}
	return nil
}

// next returns the job that could be served now, or nil.
func (s *skill) next() *job {
	if s.idle.Len() == 0 {
		return nil
	}
	return s.line.First()
}

// review lists s for the next offer, if it can serve somebody.
func (s *skill) review() {
	s.pool.servable.Remove(&s.servable)
	if j := s.next(); j != nil {
		s.pool.servable.Insert(&s.servable, j.key())
	}
}

// offer serves whoever can be served, in the order of the whole line.
func (pool *Pool) offer() {
	if pool.serving { // honoring one call has led back here, and the loop goes on anyway
		return
	}
	pool.serving = true
	for pool.servable.Len() != 0 {
		s := pool.servable.Front().Value
		// Serving another may have taken its last idle member, or its head.
		if j := s.next(); j != nil && j.key() == s.servable.Key() {
			j.dequeue()
			j.serve(s.choose(j))
		}
		s.review()
	}
	pool.serving = false
}

// holders yields the processes that have the members with this skill.
func (s *skill) holders(yield func(*process.Process) bool) {
	for m := range s.busy.All() {
		if !yield(m.job.process) {
			return
		}
	}
}

// holderSets lets the search for deadlocks go through the holders only once.
func (s *skill) holderSets(yield func(fmt.Stringer, iter.Seq[*process.Process]) bool) {
	yield(s, s.holders)
}
