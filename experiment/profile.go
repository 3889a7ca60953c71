package experiment

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

// Profile is a value over simulated time, averaged across the replications of a
// scenario. [Replication.Profile] and [Replication.TallyProfile] declare one.
type Profile struct {
	Name string `json:"name"`
	// Every and Period are as in [Steps].
	Every  float64 `json:"every"`
	Period float64 `json:"period,omitempty"`
	// Sampled says that a point is the value at its time. Otherwise it is the mean
	// of the observations in the step that begins then.
	Sampled bool `json:"sampled"`
	// Points leaves out the times at which no replication had a value.
	Points []ProfilePoint `json:"points"`
}

// ProfilePoint is one time of a [Profile]. Each replication gives it one value, as for a metric.
type ProfilePoint struct {
	Time  float64  `json:"time"`
	Value Estimate `json:"value"`
}

// profiles averages the courses of a scenario.
func (r *run) profiles(scenario int) ([]Profile, error) {
	replications := r.replications(scenario)
	var names []string
	courses := map[string][]course{}
	for _, replication := range replications {
		for _, c := range r.results.bySlot[slot{scenario, replication}].added.Profiles {
			if courses[c.Name] == nil {
				names = append(names, c.Name)
			}
			courses[c.Name] = append(courses[c.Name], c)
		}
	}
	var profiles []Profile
	for _, name := range names {
		p, err := r.average(courses[name], len(replications))
		if err != nil {
			return nil, err
		}
		profiles = append(profiles, p)
	}
	return profiles, nil
}

// average first gives all courses the steps of the longest.
func (r *run) average(courses []course, replications int) (Profile, error) {
	first := courses[0]
	p := Profile{Name: first.Name, Period: first.Period, Sampled: first.Sampled, Points: []ProfilePoint{}}
	for _, c := range courses {
		p.Every = max(p.Every, c.Every)
	}
	steps := 0
	for i, c := range courses {
		for c.Period == 0 && c.Every < p.Every {
			c = c.coarser()
		}
		if c.Every != p.Every || c.Period != p.Period || c.Sampled != p.Sampled {
			return Profile{}, fmt.Errorf("profile %q has other steps in some replications; they may depend on parameters only", p.Name)
		}
		courses[i], steps = c, max(steps, len(c.Sums))
	}
	values := slices.Repeat([]float64{math.NaN()}, max(replications, len(courses)))
	for step := range steps {
		for i, c := range courses {
			values[i] = c.at(step)
		}
		if e := r.plan.estimate(values); !math.IsNaN(e.Mean) {
			p.Points = append(p.Points, ProfilePoint{multiple(step, p.Every), e})
		}
	}
	return p, nil
}

// multiple gives 0.3 for 3 × 0.1.
func multiple(n int, step float64) float64 {
	x, _ := strconv.ParseFloat(strconv.FormatFloat(float64(n)*step, 'g', 15, 64), 64)
	return x
}
