package experiment

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Load returns the experiment that wrote the results files, ready for
// [Experiment.Merge]. It wants as many replications as the file that wants most.
func Load(model Model, paths ...string) (*Experiment, error) {
	if err := model.Validate(); err != nil {
		return nil, err
	}
	p, err := readAll(paths, nil, newResults(model))
	if err != nil {
		return nil, err
	}
	x := New(model)
	x.Seed, x.Until, x.Warmup, x.Replications = p.Seed, p.Until, p.Warmup, p.Replications
	if p.seeksPrecision() {
		x.Precision, x.AbsolutePrecision, x.PrecisionOf, x.MaxReplications = p.Precision, p.AbsolutePrecision, p.PrecisionOf, p.MaxReplications
	}
	x.Goal, x.Drain = p.Goal, p.Drain
	if x.pilot = p.Pilot; x.pilot != nil {
		x.pilot.loaded = true
	}
	x.Confidence = p.confidence()
	for scenario := range p.Scenarios {
		if err := p.assignment(slot{scenario: scenario}).fits(model); err != nil {
			return nil, fmt.Errorf("%s holds another experiment: %w", paths[0], err)
		}
	}
	x.adopt(p.design)
	return x, nil
}

// Merge summarizes results files of this experiment, as [Experiment.Run] would
// have. Missing replications are an error that names them. Duplicates count
// once and are named in [Summary.Notes], or are an error if they differ.
// Nothing is written, and nothing is run but for FirstOptions and RecordSeries.
func (x *Experiment) Merge(ctx context.Context, paths ...string) (*Summary, error) {
	p, err := x.plan()
	if err != nil {
		return nil, err
	}
	if err := x.checkRecords(true); err != nil {
		return nil, err
	}
	if x.Out != "" || x.Shards > 1 {
		return nil, invalidf("a merge reads a whole experiment, so it takes neither a file to write nor a shard")
	}
	r := newRun(x, p)
	r.merging = true
	if _, err := readAll(paths, p, r.results); err != nil {
		return nil, err
	}
	return r.complete(ctx, func(ctx context.Context, lacking []slot) error {
		if len(lacking) > 0 {
			return fmt.Errorf("the results files are missing %s%s", p.describe(lacking), r.alsoDuplicates())
		}
		return r.execute(ctx, nil)
	})
}

func (r *run) alsoDuplicates() string {
	if len(r.results.duplicates) == 0 {
		return ""
	}
	return "; they hold duplicates of " + r.plan.describe(r.results.duplicates)
}

// readAll reads files of one experiment, and returns the header that wants
// most. It sets want.Files, so that the input files need not be at hand.
func readAll(paths []string, want *plan, into *results) (*plan, error) {
	if len(paths) == 0 {
		return nil, invalidf("no results files were given")
	}
	var most *plan
	for _, path := range paths {
		found, err := readResults(path, want, into)
		switch {
		case err != nil:
			return nil, err
		case found.header == nil:
			return nil, mismatchf("%s is empty or not a results file", path)
		case want == nil:
			want = found.header
		default:
			want.Files = found.header.Files
		}
		if most == nil || found.header.Replications > most.Replications {
			most = found.header
		}
	}
	return most, nil
}

// describe names slots, as in "replications 2, 5-9 of servers=3", cutting a long list short.
func (p *plan) describe(slots []slot) string {
	numbers := map[int][]int{}
	for _, s := range slots {
		numbers[s.scenario] = append(numbers[s.scenario], s.replication)
	}
	var parts []string
	for _, scenario := range slices.Sorted(maps.Keys(numbers)) {
		list := slices.Compact(slices.Sorted(slices.Values(numbers[scenario])))
		part := "replications "
		if len(list) == 1 {
			part = "replication "
		}
		part += joinSome(spans(list), ", ", 50)
		if label := p.label(scenario); label != "" {
			part += " of " + label
		}
		parts = append(parts, part)
	}
	return joinSome(parts, "; ", 20)
}

// spans writes ascending numbers with the runs of three or more as "5-9".
func spans(numbers []int) []string {
	var words []string
	for len(numbers) > 0 {
		n := 1
		for n < len(numbers) && numbers[n] == numbers[0]+n {
			n++
		}
		word := strconv.Itoa(numbers[0])
		if n < 3 {
			n = 1
		} else {
			word += "-" + strconv.Itoa(numbers[n-1])
		}
		words, numbers = append(words, word), numbers[n:]
	}
	return words
}

func joinSome(words []string, separator string, most int) string {
	if len(words) <= most {
		return strings.Join(words, separator)
	}
	return fmt.Sprintf("%s and %d more", strings.Join(words[:most], separator), len(words)-most)
}
