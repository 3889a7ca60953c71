package experiment

import (
	"slices"
	"strings"
	"time"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/timeunit"
)

func (m Model) calendar() []env.Option {
	unit, start := timeunit.Length(m.TimeUnit), m.Start
	if unit == 0 {
		return nil
	}
	if start.IsZero() {
		start = time.Unix(0, 0).UTC()
	}
	return []env.Option{env.Calendar(start, unit)}
}

// addUnits looks up the units of all that the summary reports.
func (s *Summary) addUnits(model Model) {
	s.TimeUnit = model.TimeUnit
	names := slices.Clone(s.Metrics)
	for _, scenario := range s.Scenarios {
		for _, p := range scenario.Profiles {
			names = append(names, p.Name)
		}
	}
	for _, name := range names {
		if unit := model.unitOf(name); unit != "" {
			if s.Units == nil {
				s.Units = map[string]string{}
			}
			s.Units[name] = unit
		}
	}
}

// unitOf prefers the name itself, then the longest pattern, then the first in the alphabet.
func (m Model) unitOf(name string) string {
	if unit, ok := m.Units[name]; ok {
		return unit
	}
	best := ""
	for pattern := range m.Units {
		if closer := len(pattern) > len(best) || len(pattern) == len(best) && pattern < best; closer && matches(pattern, name) {
			best = pattern
		}
	}
	return m.Units[best]
}

// matches is path.Match with * as the only special character, since a name may hold the others.
func matches(pattern, name string) bool {
	before, after, wild := strings.Cut(pattern, "*")
	rest, ok := strings.CutPrefix(name, before)
	if !ok || !wild {
		return ok && rest == ""
	}
	for i := range len(rest) + 1 {
		if matches(after, rest[i:]) {
			return true
		}
	}
	return false
}
