package experiment

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/resource"
)

const (
	// materialShift is the share by which a mean wait has to move for a note.
	materialShift = 0.1
	// maxBacklogs bounds a line of the results file, and the notes of a summary.
	maxBacklogs = 5
)

// backlog is the line that a replication left at a resource, where that matters.
type backlog struct {
	Resource string  `json:"resource"`
	Waiting  int     `json:"waiting"`
	SoFar    float64 `json:"so_far"` // their mean wait
	// Shift is the share, up to 1, by which they would move the mean wait of those served.
	Shift float64 `json:"shift"`
	// InService says that they are the jobs of a resource.Shared, and the mean is of their stay.
	InService bool `json:"in_service,omitempty"`
}

// omission says who is missing from which figure.
func (b backlog) omission() string {
	if b.InService {
		return "the jobs still in service at " + b.Resource + " at the end are missing from its mean stay"
	}
	return "those still waiting for " + b.Resource + " at the end are missing from its mean wait"
}

func backlogs(sim *env.Env) (found []backlog) {
	add := func(s resource.Stats, inService bool) {
		// On average a wait is half over when it is seen.
		waiting := float64(s.StillWaiting)
		change := math.Abs(2*s.WaitSoFar-s.Wait.Mean) * waiting / (waiting + float64(s.Served))
		// A wait that is tiny beside the stay can double without being news.
		if shift := min(change/(s.Wait.Mean+s.Stay.Mean/10), 1); shift > materialShift/2 && finite(s.WaitSoFar) {
			found = append(found, backlog{shortText(s.Name), int(s.StillWaiting), s.WaitSoFar, shift, inService})
		}
	}
	for _, r := range resource.Kernel(sim, seal.Key{}).WaitedFor() {
		add(r.Stats(), false)
	}
	for _, s := range resource.Kernel(sim, seal.Key{}).InService() {
		add(s, true)
	}
	slices.SortStableFunc(found, func(a, b backlog) int { return cmp.Compare(b.Shift*float64(b.Waiting), a.Shift*float64(a.Waiting)) })
	return found[:min(len(found), maxBacklogs)]
}

// waitingNotes has a note for each resource whose mean wait leaves out too many.
func (r *run) waitingNotes() (notes []string) {
	var omissions, findings []string // the figures are those of the first scenario
	scenarios := map[string][]int{}
	for scenario := range r.counts {
		replications := r.replications(scenario)
		for _, t := range r.totalBacklogs(scenario, replications) {
			if t.shift/float64(len(replications)) <= materialShift {
				continue
			}
			if scenarios[t.omission] == nil {
				omissions, findings = append(omissions, t.omission), append(findings, t.describe(len(replications), r.x.model.TimeUnit))
			}
			scenarios[t.omission] = append(scenarios[t.omission], scenario)
		}
	}
	for i, omission := range omissions[:min(len(omissions), maxBacklogs)] {
		notes = append(notes, fmt.Sprintf("%s%s, and would move it (%s%s); %s",
			r.plan.prefix(scenarios[omission]...), omission, inFirst(scenarios[omission]), findings[i], r.waitingAdvice()))
	}
	if more := len(omissions) - len(notes); more > 0 {
		notes = append(notes, fmt.Sprintf("the same goes for %d more resources", more))
	}
	return notes
}

func inFirst(scenarios []int) string {
	if len(scenarios) > 1 {
		return "in the first of these, "
	}
	return ""
}

func (r *run) waitingAdvice() string {
	switch {
	case r.plan.Drain:
		return "-drain waits only for the processes that a generator started"
	case r.plan.Until == 0:
		return "the model ends without serving them"
	case r.x.model.SteadyState:
		return "use a later -until, or -drain to serve them"
	}
	return "use -drain to serve them"
}

// backlogTotal adds up the backlogs at one resource.
type backlogTotal struct {
	omission               string
	replications           int
	waiting, waited, shift float64
}

func (r *run) totalBacklogs(scenario int, replications []int) (totals []backlogTotal) {
	places := map[string]int{}
	for _, replication := range replications {
		counted := map[string]bool{} // resources may share a name
		for _, b := range r.results.bySlot[slot{scenario, replication}].added.Backlogs {
			if _, known := places[b.omission()]; !known {
				places[b.omission()], totals = len(totals), append(totals, backlogTotal{omission: b.omission()})
			}
			t := &totals[places[b.omission()]]
			t.waiting, t.waited = t.waiting+float64(b.Waiting), t.waited+float64(b.SoFar*float64(b.Waiting))
			if !counted[b.omission()] {
				counted[b.omission()], t.replications, t.shift = true, t.replications+1, t.shift+b.Shift
			}
		}
	}
	return totals
}

func (t backlogTotal) describe(replications int, unit string) string {
	wait := strings.TrimSpace(roughly(t.waited/t.waiting) + " " + unit)
	text := fmt.Sprintf("%s had waited %s so far", roughly(t.waiting/float64(t.replications)), wait)
	if replications > 1 {
		text += fmt.Sprintf(", on average over the %d of %d replications that left such a line", t.replications, replications)
	}
	return text
}
