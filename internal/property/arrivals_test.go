package property_test

import (
	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

// arrivals is a generator, and the books on it.
type arrivals struct {
	arrivalsPlan
	model     *model
	generator *process.Process
	pauses    [][2]float64 // from and to, in order of their start; they may overlap
	count     int
}

func startArrivals(m *model, p arrivalsPlan) *arrivals {
	a := &arrivals{arrivalsPlan: p, model: m}
	gap, stream := float64(p.Gap), m.sim.Stream("arrivals")
	opts := []process.Option{process.Count(p.Count), process.Until(float64(p.Until)), process.Delay(float64(p.Delay))}
	switch p.Kind {
	case "steady":
		a.generator = process.Generate(m.sim, "arrival", dist.Constant(gap), a.arrive, opts...)
	case "exponential":
		a.generator = process.Generate(m.sim, "arrival", dist.Exponential(stream, gap), a.arrive, opts...)
	case "by rate":
		a.generator = process.GenerateByRate(m.sim, "arrival", stream, func(t float64) float64 { return float64(int(t/gap) % 2) }, 1, a.arrive, opts...)
	case "timetable":
		times := make([]float64, p.Count+1)
		for i := range times {
			times[i] = a.due(i)
		}
		a.generator = process.GenerateAt(m.sim, "arrival", times, a.arrive, opts[:2]...)
	}
	return a
}

// due returns when an arrival comes if gaps are not random and nobody pauses.
func (a *arrivals) due(i int) float64 { return float64(a.Delay + (i+1)*a.Gap) }

// unpaused returns how much of the time before t was outside the pauses.
func (a *arrivals) unpaused(t float64) float64 {
	var paused, counted float64
	for _, pause := range a.pauses {
		paused += max(0, min(pause[1], t)-max(pause[0], counted))
		counted = max(counted, pause[1])
	}
	return t - paused
}

// pause does not ask whether the generator has ended, as a model would not.
func (a *arrivals) pause(d float64) error {
	sim := a.model.sim
	a.pauses = append(a.pauses, [2]float64{sim.Now(), sim.Now() + d})
	sim.After(d, func() { _ = a.generator.Resume() }) // a mistake fails the run
	return a.generator.Interrupt()
}

func (a *arrivals) arrive(p *process.Process) error {
	m, due := a.model, a.due(a.count)
	a.count++
	m.note(p, "arrives")
	m.expect(p.Now() < float64(a.Until), "%s arrives in spite of Until(%d)", p, a.Until)
	m.expect(a.count <= a.Count, "%s arrives in spite of Count(%d)", p, a.Count)
	switch a.Kind {
	case "steady":
		m.expect(a.unpaused(p.Now()) == due, "%s arrives after %v without pauses, not %v", p, a.unpaused(p.Now()), due)
	case "timetable":
		m.expect(a.unpaused(p.Now()) <= due && due <= p.Now(), "%s was due at %v, and there were the pauses %v", p, due, a.pauses)
	}
	err := m.resources[0].Request(p, resource.Amount(m.amount(1)))
	if err == nil {
		err = p.Hold(1)
	}
	m.note(p, "leaves", err)
	return nil
}

// checkNoneMissing is called when the run has ended.
func (a *arrivals) checkNoneMissing() {
	if a != nil && (a.Kind == "steady" || a.Kind == "timetable") {
		a.model.expect(a.count == a.Count || a.unpaused(float64(a.Until)) <= a.due(a.count), "arrival %d never came", a.count)
	}
}
