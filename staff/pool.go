package staff

import (
	"fmt"
	"slices"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/history"
	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/schedule"
	"github.com/batonsim/baton/internal/seal"
)

// Pool is a team of members that processes request and release.
type Pool struct {
	sim          *env.Env
	name         string
	fewestSkills bool
	shiftEnd     ShiftEnd

	members []*member
	byName  map[string]*member
	skills  []*skill // the first is the empty one, which everybody has
	bySkill map[string]*skill

	onDuty, busy, queued int
	serial               int64 // orders arrivals, and the members' turns

	servable list.List[*skill] // see serve.go
	serving  bool

	schedules *schedule.Set
	change    shiftChange
	cycles    []*cycle

	monitor *monitor     // nil without statistics
	log     *history.Log // nil without records
}

// New makes a pool. A mistake in the arguments is reported by the run.
func New(sim *env.Env, name string, members []Member, opts ...Option) *Pool {
	pool := &Pool{sim: sim, name: name, byName: map[string]*member{}, bySkill: map[string]*skill{}}
	pool.schedules, pool.log = env.Kernel(sim, seal.Key{}).Schedules(), env.Kernel(sim, seal.Key{}).History()
	pool.change.init(pool)
	pool.addSkill("")
	for _, o := range opts {
		_ = pool.check(pool.apply(o))
	}
	for _, m := range members {
		_ = pool.check(pool.add(m))
	}
	if env.Kernel(sim, seal.Key{}).KeepsStats() {
		pool.startMonitor()
	}
	pool.trace(env.ActionCreate, nil, "")
	return pool
}

// check turns a mistake into a model error.
func (pool *Pool) check(err error) error {
	if err == nil {
		return nil
	}
	return pool.sim.Fail(fmt.Errorf("pool %s: %w", pool.name, err))
}

func (pool *Pool) nextSerial() int64 {
	pool.serial++
	return pool.serial
}

// anyone returns the skill that everybody has.
func (pool *Pool) anyone() *skill { return pool.skills[0] }

func (pool *Pool) unknownSkill(name string) error {
	const shown = 20
	var known []string
	for _, s := range pool.skills[1:] {
		known = append(known, s.name)
	}
	if slices.Sort(known); len(known) > shown {
		known = append(known[:shown], "...")
	}
	return fmt.Errorf("no member has the skill %q; their skills are %q", name, known)
}

// Name returns the name that the pool was made with.
func (pool *Pool) Name() string { return pool.name }

// String returns the name.
func (pool *Pool) String() string { return pool.name }

// Capacity returns how many members are on duty: in a shift and not on a break.
func (pool *Pool) Capacity() float64 { return float64(pool.onDuty) }

// InUse returns how many members have a job. With overtime it may exceed the capacity.
func (pool *Pool) InUse() float64 { return float64(pool.busy) }

// Queued returns how many requests wait, and jobs that are to be taken over.
func (pool *Pool) Queued() float64 { return float64(pool.queued) }
