package property_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/staff"
)

// roster keeps books on a pool from its records alone.
type roster struct {
	*team
	away    map[string]bool   // by member
	serving map[string]string // the process, by member
	since   map[string]float64
	busy    map[string]float64
	done    map[string]float64 // the work, by process
}

func newRoster(m *team) *roster {
	r := &roster{m, map[string]bool{}, map[string]string{}, map[string]float64{}, map[string]float64{}, map[string]float64{}}
	for _, member := range m.Members {
		r.away[member.Name] = !r.isFree(member, 0)
	}
	return r
}

// isOn reads a schedule of newDuty.
func isOn(s resource.Schedule, t float64) bool {
	if t -= s.Times[0]; s.Period > 0 && t > 0 {
		t = math.Mod(t, s.Period)
	}
	return t >= 0 && t < s.Times[1]-s.Times[0]
}

func (r *roster) isFree(m staff.Member, t float64) bool {
	return (m.Shifts.Times == nil || isOn(m.Shifts, t)) && (m.Breaks.Times == nil || !isOn(m.Breaks, t))
}

func (r *roster) observe(record env.Record) {
	if record.Object != "pool" || record.Kind != env.KindResource {
		return
	}
	switch name, news, _ := strings.Cut(record.Detail, " "); record.Action {
	case env.ActionResize:
		r.away[name] = news != "is on duty"
	case env.ActionGrant:
		r.expect(r.serving[name] == "" && !r.away[name] && r.isFree(r.member(name), record.Time), "%s is not free for %s", name, record.Process)
		r.serving[name], r.since[name] = record.Process, record.Time
	case env.ActionRelease, env.ActionPreempt:
		r.expect(r.serving[name] == record.Process, "%s did not have %s", record.Process, name)
		r.busy[name] += record.Time - r.since[name]
		r.done[record.Process] += (record.Time - r.since[name]) * r.member(name).Speed
		delete(r.serving, name)
	}
}

// check is for a time between instants.
func (r *roster) check() {
	r.expect(float64(len(r.serving)) == r.pool.InUse(), "%v serve, and %v are in use", r.serving, r.pool.InUse())
	r.expect(r.Rule == staff.Overtime || r.pool.Overtime() == 0, "an overtime of %v", r.pool.Overtime())
	for i, s := range r.pool.MemberStats() {
		m, busy := r.Members[i], r.busy[s.Name]
		if r.serving[m.Name] != "" {
			busy += r.sim.Now() - r.since[m.Name]
		}
		r.expect(s.Busy == busy, "%v, but the records add up to %v", s, busy)
		r.expect(!r.away[m.Name] || !r.isFree(m, r.sim.Now()) || m.Breaks.Times != nil, "%s is not at work", m.Name)
		if r.serving[m.Name] == "" && !r.away[m.Name] {
			r.checkNobodyWaitsFor(m)
		}
	}
	for _, p := range r.clients {
		for member, client := range r.serving {
			r.expect(!p.Done() || client != p.Name(), "%s has ended and has %s", p, member)
		}
	}
}

// checkNobodyWaitsFor sees those who wait without a timeout.
func (r *roster) checkNobodyWaitsFor(m staff.Member) {
	for _, b := range process.Stalled(r.sim).Blocked {
		for wanted := range strings.SplitSeq(b.On, " or ") {
			wanted, _, _ = strings.Cut(wanted, ",")
			if skill, ofPool := strings.CutPrefix(wanted, "1 of pool"); ofPool && b.Status != process.Interrupted {
				r.expect(skill != "" && !slices.Contains(m.Skills, skill[len(skill)-1:]), "%s is idle, and %v", m.Name, b)
			}
		}
	}
}

func (m *team) finish(t *rapid.T, err error) []string {
	log := slices.Clone(m.log)
	if err := m.verdict(err); err != nil {
		t.Fatalf("%v\n%s", err, strings.Join(log, "\n"))
	}
	return log
}

func TestRandomTeams(t *testing.T) {
	const end = 30.125 // no entry is due at an odd eighth
	rapid.Check(t, func(t *rapid.T) {
		p := drawTeamPlan(t, teamThemes, teamSteeringThemes)
		r := newRoster(newTeam(p))
		r.build(env.UseEngine(env.Coroutines), env.Observe(r.observe))
		for until := 0.125; until <= end; until++ {
			r.expect(r.sim.RunUntil(context.Background(), until) == nil, "a piece failed")
			r.check()
		}
		plain := newTeam(p).build(drawEngine(t))
		sameLog(t, "-observed +plain", r.finish(t, nil), plain.finish(t, plain.sim.RunUntil(context.Background(), end)))
	})
}

func TestHandoversNeitherLoseNorAddWork(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := newRoster(newTeam(drawTeamPlan(t, []string{"use"}, []string{"hold", "throw", "cancel", "priority"})))
		r.afterUse = func(p *process.Process, work float64, err error) {
			done := r.done[p.Name()]
			r.expect(done == work || err != nil && done < work, "%s got %v of %v done, and %v", p, done, work, err)
			r.done[p.Name()] = 0
		}
		r.build(drawEngine(t), env.Observe(r.observe))
		r.finish(t, r.sim.Run(context.Background()))
	})
}

func TestRunFinishesWhatALongRunUntilDoesWithStaff(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, engine := drawTeamPlan(t, teamThemes, teamSteeringThemes), drawEngine(t)
		open, long := newTeam(p).build(engine), newTeam(p).build(engine)
		got := open.finish(t, open.sim.Run(context.Background()))
		const longestCycle = 72
		sameLog(t, "-RunUntil +Run", long.finish(t, long.sim.RunUntil(context.Background(), open.sim.Now()+4*longestCycle)), got)
	})
}

func TestMembersWhoAreAllAlikeAreAResource(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, engine := drawTeamPlan(t, []string{"use"}, teamSteeringThemes[:len(teamSteeringThemes)-1]), drawEngine(t)
		for i, m := range p.Members {
			p.Members[i] = staff.Member{Name: m.Name, Skills: teamSkills[1:]}
		}
		pool, plain := newTeam(p).build(engine), newTeam(p).build(engine)
		plain.standIn = resource.New(plain.sim, "pool", float64(len(p.Members)))
		pool.note(pool.sim.RunUntil(context.Background(), 40), pool.pool.Stats())
		plain.note(plain.sim.RunUntil(context.Background(), 40), plain.standIn.Stats())
		sameLog(t, "-resource +pool", plain.finish(t, nil), pool.finish(t, nil))
	})
}

// The Markov chain has the states: empty, either one busy, and both busy with a geometric line.
func TestAFastAndASlowServerTakenByLongestIdle(t *testing.T) {
	const rate, fast, slow = 1.5, 2.0, 1.0
	const load = rate / (fast + slow)
	const onlyFast, onlySlow, both = rate / (2 * fast), rate / (2 * slow), rate * rate / (2 * fast * slow) / (1 - load)
	const all = 1 + onlyFast + onlySlow + both
	agrees(t, []float64{(onlyFast + both) / all, (onlySlow + both) / all, both / all / (fast + slow - rate)}, func(sim *env.Env) func() []float64 {
		pool := staff.New(sim, "pool", []staff.Member{{Name: "fast", Speed: fast}, {Name: "slow", Speed: slow}})
		work := dist.Exponential(sim.Stream("work"), 1)
		process.Generate(sim, "job", dist.Exponential(sim.Stream("arrivals"), 1/rate), func(p *process.Process) error {
			return pool.Use(p, "", work.Sample())
		})
		return func() []float64 {
			members := pool.MemberStats()
			return []float64{members[0].Utilization, members[1].Utilization, pool.Stats().Wait.Mean}
		}
	})
}
