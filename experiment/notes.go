package experiment

import (
	"fmt"
	"slices"
	"strings"

	"github.com/batonsim/baton/internal/display"
)

const (
	// maxNotes and maxNoteBytes bound a line of the results file.
	maxNotes     = 20
	maxNoteBytes = 1000
	// maxSummaryNotes bounds the different texts that a summary takes from replications.
	maxSummaryNotes = 50
)

// Note tells the reader of the summary something that bears on the answer, such
// as rows that were left out of an input. The note is kept with the result, and
// [Summary.Notes] has each text once, however many replications gave it. A
// replication keeps its first 20 texts, of up to 1000 bytes each.
func (r *Replication) Note(text string) {
	switch text = shortText(text); {
	case text == "" || slices.Contains(r.notes, text):
	case len(r.notes) < maxNotes:
		r.notes = append(r.notes, text)
	case len(r.notes) == maxNotes:
		r.notes = append(r.notes, fmt.Sprintf("the model gave more notes than the %d that a replication keeps", maxNotes))
	}
}

// shortText makes a model's text fit for a results file, from which it must come back unchanged.
func shortText(text string) string {
	if text = display.Escape(text); len(text) > maxNoteBytes {
		text = strings.ToValidUTF8(text[:maxNoteBytes], "") + "…"
	}
	return text
}

// modelNotes has each note of the replications once, and says where it was
// given unless that is everywhere.
func (r *run) modelNotes() []string {
	type where struct {
		scenarios    []int
		replications int
	}
	var texts []string
	places := map[string]*where{}
	sizes, used := make([]int, len(r.counts)), 0
	for scenario := range r.counts {
		for _, replication := range r.replications(scenario) {
			sizes[scenario]++
			for _, text := range r.results.bySlot[slot{scenario, replication}].added.Notes {
				w := places[text]
				if w == nil {
					w = &where{}
					texts, places[text] = append(texts, text), w
				}
				if w.replications++; len(w.scenarios) == 0 || w.scenarios[len(w.scenarios)-1] != scenario {
					w.scenarios = append(w.scenarios, scenario)
				}
			}
		}
		used += min(sizes[scenario], 1)
	}
	var notes []string
	for _, text := range texts[:min(len(texts), maxSummaryNotes)] {
		w, possible := places[text], 0
		for _, scenario := range w.scenarios {
			possible += sizes[scenario]
		}
		if w.replications < possible {
			text += fmt.Sprintf(" (in %d of %d replications)", w.replications, possible)
		}
		if len(w.scenarios) < used {
			text = r.plan.prefix(w.scenarios...) + text
		}
		notes = append(notes, text)
	}
	if more := len(texts) - len(notes); more > 0 {
		notes = append(notes, fmt.Sprintf("%d more notes of the model are left out", more))
	}
	return notes
}
