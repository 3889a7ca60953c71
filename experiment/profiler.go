package experiment

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"github.com/batonsim/baton/internal/repeat"
)

// maxProfilePoints bounds a line of the results file. It must be even.
const maxProfilePoints = 2000

// Steps says at which times a profile has its points.
type Steps struct {
	// Every is the time from one point to the next, from time 0. It doubles as
	// often as a long run needs to stay within 2000 points.
	Every float64
	// Period, unless 0, folds the profile: times that are whole periods apart
	// make one point, as the hours of all days do. It is a multiple of Every.
	Period float64
}

// perPeriod returns the number of points of a folded profile.
func (s Steps) perPeriod() int { return int(math.Round(s.Period / s.Every)) }

func (s Steps) check() error {
	n := s.Period / s.Every
	switch {
	case !(s.Every > 0 && finite(s.Every)):
		return fmt.Errorf("its step Every is %v; it must be a finite time above 0", s.Every)
	case s.Period != 0 && !(n > 0.5 && n <= maxProfilePoints && math.Abs(n-math.Round(n)) < 1e-9):
		return fmt.Errorf("its Period is %v; it must be 0, or Every (%v) times a whole number up to %d", s.Period, s.Every, maxProfilePoints)
	}
	return nil
}

// Profile declares a value to follow over time, such as the length of a line:
//
//	r.Profile("line", experiment.Steps{Every: 30}, desk.Queued)
//
// read is called at each step from the warm-up on, before anything that is due
// at that time. It must not change the model, and returns NaN for no value. A
// replication that runs out of work before the others keeps its last value.
func (r *Replication) Profile(name string, steps Steps, read func() float64) {
	p := r.newProfiler(name, steps)
	switch {
	case p == nil:
	case read == nil:
		r.fail(fmt.Errorf("profile %q has no function", name))
	case r.sim.Entries() > 0:
		r.fail(fmt.Errorf("profile %q is declared during the run; declare it in Build", name))
	default:
		p.Sampled, p.read = true, read
		p.sampler = r.sampleEvery(steps.Every, p.sample)
	}
}

// TallyProfile declares the mean of observations, such as waits, for each step
// of time. It returns the function that adds one. The time that is given with it
// picks the step, and may lie in the past: that of a customer's arrival, say.
// Times before the warm-up's end are left out, and so is NaN.
func (r *Replication) TallyProfile(name string, steps Steps) (add func(time, x float64)) {
	if p := r.newProfiler(name, steps); p != nil {
		return p.observe
	}
	return func(_, _ float64) {}
}

// course is what one replication contributes to a profile.
type course struct {
	Name    string    `json:"name"`
	Every   float64   `json:"every"`
	Period  float64   `json:"period,omitempty"`
	Sampled bool      `json:"sampled,omitempty"`
	Sums    []float64 `json:"sums"`
	Counts  []int64   `json:"counts"`
	Last    *float64  `json:"last,omitempty"` // the value at all later steps
}

// UnmarshalJSON refuses what no replication can have written.
func (c *course) UnmarshalJSON(data []byte) error {
	type plain course
	if err := json.Unmarshal(data, (*plain)(c)); err != nil {
		return err
	}
	err := Steps{c.Every, c.Period}.check()
	if len(c.Sums) != len(c.Counts) {
		err = errors.New("it needs as many counts as sums")
	}
	if err != nil {
		return fmt.Errorf("profile %q: %w", c.Name, err)
	}
	return nil
}

// coarser returns the course with steps of twice the length.
func (c course) coarser() course {
	sums, counts := make([]float64, (len(c.Sums)+1)/2), make([]int64, (len(c.Sums)+1)/2)
	for i := range c.Sums {
		if i%2 == 0 || !c.Sampled {
			sums[i/2] += c.Sums[i]
			counts[i/2] += c.Counts[i]
		}
	}
	c.Every, c.Sums, c.Counts = 2*c.Every, sums, counts
	return c
}

// at returns the value of a step, or NaN.
func (c course) at(step int) float64 {
	if step >= len(c.Sums) {
		return orNaN(c.Last)
	}
	if c.Counts[step] <= 0 {
		return math.NaN()
	}
	return c.Sums[step] / float64(c.Counts[step])
}

// profiler builds a course during the run.
type profiler struct {
	course
	r       *Replication
	read    func() float64
	sampler *sampler
}

func (r *Replication) newProfiler(name string, steps Steps) *profiler {
	if err := steps.check(); err != nil {
		r.fail(fmt.Errorf("profile %q: %w", name, err))
		return nil
	}
	p := &profiler{r: r, course: course{Name: name, Every: steps.Every, Period: steps.Period, Sums: []float64{}, Counts: []int64{}}}
	declare(r, &r.profiles, "profile", name, p)
	repeat.Note(r.sim, steps.Period)
	return p
}

func (p *profiler) sample(k int) {
	if p.Period == 0 && k/p.sampler.stride == maxProfilePoints {
		p.course = p.coarser()
		p.sampler.stride *= 2
	}
	x := math.NaN()
	if p.sampler.due(p.r.warmup) >= p.r.warmup {
		x = p.read()
	}
	p.add(float64(k/p.sampler.stride), x)
}

func (p *profiler) observe(time, x float64) {
	if !(time >= 0 && time <= maxMetric) {
		p.r.fail(fmt.Errorf("profile %q has an observation at time %v; the time comes first, and must be finite and 0 or more", p.Name, time))
		return
	}
	if time < p.r.warmup {
		return
	}
	step := func() float64 { return math.Floor(time/p.Every + 1e-9) } // 0.3 belongs to the step that begins at 3 × 0.1
	for p.Period == 0 && step() >= maxProfilePoints {
		p.course = p.coarser()
	}
	p.add(step(), x)
}

func (p *profiler) add(step, x float64) {
	if p.Period > 0 {
		step = math.Mod(min(step, math.MaxFloat64), float64(Steps{p.Every, p.Period}.perPeriod()))
	}
	for len(p.Sums) <= int(step) {
		p.Sums, p.Counts = append(p.Sums, 0), append(p.Counts, 0)
	}
	if p.usable(x) {
		p.Sums[int(step)] += x
		p.Counts[int(step)]++
	}
}

func (p *profiler) usable(x float64) bool {
	if math.Abs(x) > maxMetric {
		p.r.fail(fmt.Errorf("profile %q has the value %v, of which there can be no mean and interval; use NaN where there is no value", p.Name, x))
	}
	return math.Abs(x) <= maxMetric
}

// finish keeps the last value, since a mean of only those replications that are
// still running would be that of the slowest. After a stop nothing is known.
func (p *profiler) finish() course {
	if p.Sampled && p.Period == 0 && (p.r.drained || !p.r.sim.Stopped()) {
		if x := p.read(); p.usable(x) {
			p.Last = &x
		}
	}
	return p.course
}
