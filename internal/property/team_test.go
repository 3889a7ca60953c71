package property_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/staff"
)

// teamPlan is a random model of a staff.Pool, and of a tool that has shifts too.
type teamPlan struct {
	Members      []staff.Member
	Rule         staff.ShiftEnd
	FewestSkills bool
	ToolShifts   resource.Schedule
	Actors       [][]step
}

// teamSkills are picked by a step's Target. The first member has them all.
var teamSkills = []string{"", "x", "y"}

var (
	teamThemes         = []string{"use", "use use either", "take work drop", "take take work hold drop", "use tool take work drop"}
	teamSteeringThemes = []string{"hold", "throw", "interrupt resume resume", "cancel activate", "activate keep passivate", "priority", "delegate dismiss"}
)

func newDuty(random *rand.Rand) resource.Schedule {
	from, length := random.IntN(5), 1+random.IntN(5)
	period := oneOf(random, 0, 6, 6, 6, 8, 9)
	return staff.Every(float64(period), float64(from), float64(from+length))
}

func drawTeamPlan(t *rapid.T, themes, steering []string) teamPlan {
	seed := rapid.Uint64Min(1<<40).Draw(t, "seed") + rapid.Uint64().Draw(t, "salt")
	random := rand.New(rand.NewPCG(seed, 0))
	p := teamPlan{Rule: oneOf(random, staff.Overtime, staff.HandOver, staff.HandOver, staff.Drop), FewestSkills: random.IntN(2) == 0, ToolShifts: newDuty(random)}
	for i := range 1 + random.IntN(4) {
		m := staff.Member{Name: fmt.Sprint("m", i), Skills: teamSkills[1:], Speed: oneOf(random, 1, 1, 2, 0.5)}
		if i > 0 {
			m.Skills = oneOf(random, nil, m.Skills[:1], m.Skills[1:], m.Skills)
		}
		if random.IntN(5) > 0 {
			m.Shifts = newDuty(random)
		}
		if random.IntN(3) == 0 {
			m.Breaks = newDuty(random)
		}
		p.Members = append(p.Members, m)
	}
	ops := strings.Fields("hold " + oneOf(random, themes...) + " " + oneOf(random, themes...) + " " + oneOf(random, steering...) + " " + oneOf(random, steering...))
	for actor, seeds := range rapid.SliceOfN(rapid.SliceOfN(rapid.Uint64(), 4, 16), 2, 7).Draw(t, "steps") {
		var script []step
		for _, stepSeed := range seeds {
			script = append(script, newStep(rand.New(rand.NewPCG(seed+uint64(actor), stepSeed)), ops))
		}
		p.Actors = append(p.Actors, script)
	}
	t.Logf("%+v", p)
	return p
}

// team acts out a teamPlan. Of model it uses only the log and the problems.
type team struct {
	*model
	teamPlan
	pool     *staff.Pool
	standIn  *resource.Resource // if not nil, it takes the place of the pool
	tool     *resource.Resource
	clients  []*process.Process
	afterUse func(p *process.Process, work float64, err error) // may be nil

	changedByOthers map[*process.Process]bool // who have given it members, or taken some
}

func newTeam(p teamPlan) *team {
	return &team{model: &model{}, teamPlan: p, changedByOthers: map[*process.Process]bool{}}
}

func (m *team) build(opts ...env.Option) *team {
	m.sim = env.New(append(opts, env.MaxEntries(1_000_000))...)
	policy := map[bool]staff.Option{true: staff.FewestSkills()}[m.FewestSkills]
	m.pool = staff.New(m.sim, "pool", m.Members, staff.AtShiftEnd(m.Rule), policy)
	m.tool = resource.New(m.sim, "tool", 0, resource.Preemptive(resource.FIFO), resource.CapacitySchedule(m.ToolShifts))
	for _, script := range m.Actors {
		m.clients = append(m.clients, process.Start(m.sim, "p", func(p *process.Process) error {
			for i, s := range script {
				m.note(p.Name(), i, s.Op, m.act(p, s), m.pool.Held(p).Name)
			}
			return nil
		}))
	}
	return m
}

func (m *team) member(name string) staff.Member {
	return m.Members[slices.IndexFunc(m.Members, func(member staff.Member) bool { return member.Name == name })]
}

func (m *team) act(p *process.Process, s step) error {
	skill, work := teamSkills[s.Target%3], float64(s.Value)
	opts := []process.Option{process.Priority(s.Priority), process.Timeout(math.Inf(1))}
	if s.Timeout >= 0 {
		opts[1] = process.Timeout(float64(s.Timeout))
	}
	if m.standIn != nil && s.Op == "use" {
		return m.standIn.Use(p, work, opts...)
	}
	if s.Object == 1 {
		opts = append(opts, staff.Prefer(m.Members[s.Target/3%len(m.Members)].Name))
	}
	switch s.Op {
	case "use":
		err := m.pool.Use(p, skill, work, opts...)
		if m.afterUse != nil {
			m.afterUse(p, work, err)
		}
		return err
	case "take":
		got, err := m.pool.Request(p, skill, opts...)
		m.expect(err != nil || skill == "" || slices.Contains(got.Skills, skill), "%s asked for %s and got %v", p, skill, got)
		m.expect(err != nil || got.Name == m.pool.Held(p).Name || m.changedByOthers[p], "%s got %s, and has %q", p, got.Name, m.pool.Held(p).Name)
		return err
	case "either":
		_, err := process.Select(p, m.pool.Requesting(skill), m.tool.Requesting(), m.pool.Requesting("y"), process.After(work))
		return err
	case "work":
		if m.pool.Held(p).Name != "" {
			return m.pool.Work(p, work)
		}
	case "drop":
		m.pool.Release(p)
		m.tool.Release(p)
	case "tool":
		return m.tool.Use(p, work)
	case "hold":
		return p.Hold(work)
	case "passivate":
		return p.Passivate()
	default:
		return m.steer(m.clients[s.Target/12%len(m.clients)], s)
	}
	return nil
}

func (m *team) steer(target *process.Process, s step) error {
	if target.Status() == process.Current || target.Done() {
		return nil
	}
	switch s.Op {
	case "throw":
		return interrupt.Throw(target, nil)
	case "interrupt":
		return target.Interrupt()
	case "resume":
		if target.Status() == process.Interrupted {
			return target.ResumeAll()
		}
	case "cancel":
		return target.Cancel()
	case "activate":
		return target.Activate(process.Delay(float64(s.Value)))
	case "keep":
		return target.Activate(process.Delay(float64(s.Value)), process.Keep())
	case "priority":
		target.SetPriority(s.Priority)
	case "delegate":
		m.changedByOthers[target] = true
		_, err := m.pool.Request(target, teamSkills[s.Target%3], process.OnBehalf())
		return err
	case "dismiss":
		m.changedByOthers[target] = true
		m.pool.Release(target)
	}
	return nil
}
