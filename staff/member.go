package staff

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/resource"
)

// Member describes one of a pool. Only the name is needed. Changing it after
// [New] has no effect.
type Member struct {
	Name   string
	Skills []string
	Speed  float64 // the work done in a unit of time; 0 means 1

	// Shifts is 1 while the member is at work and 0 otherwise, as it is before
	// its first time. Without it they always are. [Every] makes one.
	Shifts resource.Schedule
	// Breaks is 1 during a break. One that falls due during a job is taken
	// after it, in full, unless the shift ends first.
	Breaks resource.Schedule
}

type member struct {
	Member
	pool     *Pool
	index    int
	listings []listing // one for each skill
	job      *job

	onShift   bool
	breakDue  bool    // by the clock
	breakOwed float64 // the length of one that a job has put off
	lateBreak lateBreak

	onDuty  bool // as counted in the pool
	idle    bool // listed as such
	changed bool // it is in the pool's shiftChange

	monitor *memberMonitor // nil without statistics
}

// listing is a member's place among the idle or the busy of one skill.
type listing struct {
	skill *skill
	node  list.Node[*member]
}

func (m *Member) check() error {
	if !(m.Speed > 0 && m.Speed <= math.MaxFloat64) {
		return fmt.Errorf("a speed of %v: it must be finite and above 0", m.Speed)
	}
	seen := map[string]bool{}
	for _, name := range m.Skills {
		if name == "" {
			return errors.New("a skill needs a name")
		}
		if seen[name] {
			return fmt.Errorf("the skill %q is listed twice", name)
		}
		seen[name] = true
	}
	if err := checkSchedule(m.Shifts); err != nil {
		return fmt.Errorf("shifts: %w", err)
	}
	if err := checkSchedule(m.Breaks); err != nil {
		return fmt.Errorf("breaks: %w", err)
	}
	return nil
}

func (pool *Pool) add(given Member) error {
	if given.Speed == 0 {
		given.Speed = 1
	}
	switch err := given.check(); {
	case given.Name == "":
		return errors.New("every member needs a name")
	case pool.byName[given.Name] != nil:
		return fmt.Errorf("two members are called %q; give each a name of their own", given.Name)
	case err != nil:
		return fmt.Errorf("member %s: %w", given.Name, err)
	}

	m := &member{Member: given, pool: pool, index: len(pool.members), onShift: len(given.Shifts.Times) == 0}
	m.lateBreak.init(m)
	for _, name := range append([]string{""}, m.Skills...) {
		s := pool.addSkill(name)
		s.hasCycles = s.hasCycles || m.Shifts.Period > 0 || m.Breaks.Period > 0
		m.listings = append(m.listings, listing{s, list.Node[*member]{Value: m}})
	}
	pool.members, pool.byName[m.Name] = append(pool.members, m), m

	m.follow(m.Shifts, false)
	m.follow(m.Breaks, true)
	if m.onDuty = m.shouldBeOnDuty(); m.onDuty {
		pool.onDuty++
		m.listAsIdle()
	}
	return nil
}

func (m *member) has(s *skill) bool {
	return slices.ContainsFunc(m.listings, func(l listing) bool { return l.skill == s })
}

func (m *member) shouldBeOnDuty() bool {
	return m.onShift && (m.job != nil || !m.breakDue && !m.lateBreak.entry.Queued())
}

// updateDuty follows any change to m's shift, breaks or job. Whoever calls it
// must see to it that a member who has become free is listed as idle.
func (m *member) updateDuty() {
	pool, onDuty := m.pool, m.shouldBeOnDuty()
	if onDuty == m.onDuty {
		m.count()
		return
	}
	news := " is off duty"
	switch m.onDuty = onDuty; {
	case onDuty:
		pool.onDuty++
		news = " is on duty"
	case m.onShift:
		news = " takes a break"
		fallthrough
	default:
		pool.onDuty--
		m.unlistAsIdle()
	}
	m.count()
	if pool.sim.Observed() {
		pool.trace(env.ActionResize, nil, m.Name+news)
	}
}

// listAsIdle puts m behind the others that are, if m is free. An offer must follow.
func (m *member) listAsIdle() {
	if m.idle || !m.onDuty || m.job != nil {
		return
	}
	m.idle = true
	key := list.Key{Order: m.pool.nextSerial()}
	if m.pool.fewestSkills {
		key.Rank = len(m.listings)
	}
	for i := range m.listings {
		l := &m.listings[i]
		l.skill.idle.Insert(&l.node, key)
		l.skill.review()
	}
}

func (m *member) unlistAsIdle() {
	m.idle = false
	for i := range m.listings {
		m.listings[i].skill.idle.Remove(&m.listings[i].node)
	}
}

func (m *member) take(j *job) {
	m.unlistAsIdle()
	for i := range m.listings {
		m.listings[i].skill.busy.Add(&m.listings[i].node, 0)
	}
	m.job, j.member = j, m
	m.pool.busy++
	m.countJob()
	m.pool.watchCycles()
	m.pool.trace(env.ActionGrant, j, m.Name)
}

// leaveJob frees m, for a break if one is owed. An offer must follow.
func (m *member) leaveJob(action env.Action) {
	j := m.job
	for i := range m.listings {
		m.listings[i].skill.busy.Remove(&m.listings[i].node)
	}
	m.job = nil
	m.pool.busy--
	m.pool.trace(action, j, m.Name)
	if m.breakOwed > 0 {
		m.lateBreak.begin()
	}
	m.updateDuty()
	m.listAsIdle()
}
