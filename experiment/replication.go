package experiment

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment/internal/records"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/stats"
)

const (
	// maxSeriesPoints bounds the memory of a recorded series.
	maxSeriesPoints = 100_000
	// maxHistogramBins bounds a line of the results file.
	maxHistogramBins = 1000
	// maxMetric leaves room to square a metric.
	maxMetric = 1e150
)

// Replication is a model's view of one run: it holds the [Values] of the
// parameters, and takes the declarations of what to report. A mistake in its
// use fails the replication.
type Replication struct {
	ctx       context.Context
	sim       *env.Env
	scenario  Scenario
	number    int
	warmup    float64
	recording bool
	mistake   error // the first

	metrics    []named[func() float64]
	histograms []named[*stats.Histogram]
	series     []named[*stats.Series]
	recorded   []Series
	notes      []string
	tallies    []named[*stats.Tally]
	drained    bool // the stop was that of a finished drain
	profiles   []named[*profiler]
	tables     []string
	part       *records.Part // nil unless rows are wanted
	samplers   []*sampler
}

type named[T any] struct {
	name  string
	value T
}

// Number returns the number of the replication, from 0.
func (r *Replication) Number() int { return r.number }

// Context ends when the experiment is interrupted. Give it to whatever takes
// long in a model's Build, such as reading a large file.
func (r *Replication) Context() context.Context {
	if r.ctx == nil {
		return context.Background()
	}
	return r.ctx
}

// Metric declares a figure to report. read is called once, when the run has
// ended. If it returns NaN, or the metric is not declared in some
// replications, these are left out of the metric's [Estimate] and counted
// there. An infinite value fails the replication.
//
// A warm-up resets the collectors of package stats, but not the model's own
// variables, so count with a [Replication.Counter].
func (r *Replication) Metric(name string, read func() float64) {
	if read == nil {
		r.fail(fmt.Errorf("metric %q has no function", name))
		return
	}
	declare(r, &r.metrics, "metric", name, read)
}

// Tally returns a collector whose mean is reported as the metric name. A
// replication without an observation is left out, where a [Replication.Metric]
// that reads a mean would count it as 0.
func (r *Replication) Tally(name string) *stats.Tally {
	t := stats.NewTally(r.sim)
	r.tallies = append(r.tallies, named[*stats.Tally]{name, t})
	r.Metric(name, func() float64 { return meanOrNaN(t.Summary()) })
	return t
}

func meanOrNaN(s stats.Summary) float64 {
	if s.Count == 0 {
		return math.NaN()
	}
	return s.Mean
}

// Counter returns a collector whose total since the warm-up is reported as the metric name.
func (r *Replication) Counter(name string) *stats.Counter {
	c := stats.NewCounter(r.sim)
	r.Metric(name, c.Total)
	return c
}

// Resource declares the usual metrics of a resource, named after it:
// NAME_served, NAME_wait (the mean of those served), NAME_queue_length and
// NAME_utilization. The wait has no value if nobody was served, and the
// utilization none if the capacity was 0 throughout or ever infinite. A
// resource.Shared slows its jobs down in service, so it also has NAME_stay and
// NAME_jobs, their mean time and number there.
func (r *Replication) Resource(res interface{ Stats() resource.Stats }) {
	if res == nil {
		r.fail(errors.New("the metrics of a resource need a resource, not nil"))
		return
	}
	name := res.Stats().Name
	r.Metric(name+"_served", func() float64 {
		s := res.Stats()
		if w := r.sim.Window(); w.Now > w.Start && s.Capacity == (stats.LevelSummary{}) {
			r.fail(fmt.Errorf("resource %s has no metrics, since its statistics are switched off", name))
		}
		return float64(s.Served)
	})
	r.Metric(name+"_wait", func() float64 { return meanOrNaN(res.Stats().Wait) })
	r.Metric(name+"_queue_length", func() float64 { return res.Stats().QueueLength.Mean })
	_, shared := res.(*resource.Shared)
	if shared {
		r.Metric(name+"_stay", func() float64 { return meanOrNaN(res.Stats().Stay) })
		r.Metric(name+"_jobs", func() float64 { return res.Stats().InUse.Mean })
	}
	r.Metric(name+"_utilization", func() float64 {
		if s := res.Stats(); s.Capacity.Area > 0 && (shared || finite(s.Capacity.Area)) {
			return s.Utilization
		}
		return math.NaN()
	})
}

// Quantiles returns a collector whose median, 95th and 99th percentile are
// reported as the metrics name_p50, name_p95 and name_p99.
func (r *Replication) Quantiles(name string) *stats.Quantiles {
	q := stats.NewQuantiles(r.sim)
	for _, percent := range []int{50, 95, 99} {
		r.Metric(fmt.Sprintf("%s_p%d", name, percent), func() float64 {
			value, err := q.Quantile(float64(percent) / 100)
			if err != nil || q.Summary().Count == 0 {
				return math.NaN()
			}
			return value
		})
	}
	return q
}

// Histogram returns a collector with up to 1000 equal bins from low to high.
// The summary adds up its counts over a scenario's replications.
func (r *Replication) Histogram(name string, low, high float64, bins int) *stats.Histogram {
	if bins > maxHistogramBins {
		r.fail(fmt.Errorf("histogram %q has %d bins; the limit is %d", name, bins, maxHistogramBins))
		return &stats.Histogram{}
	}
	h, err := stats.NewHistogram(r.sim, low, high, bins)
	if err != nil {
		r.fail(fmt.Errorf("histogram %q: %w", name, err))
		return &stats.Histogram{}
	}
	declare(r, &r.histograms, "histogram", name, h)
	return h
}

// Series returns a collector of values over time. It keeps up to 100,000
// points where [Experiment.RecordSeries] asks for them, and otherwise two.
func (r *Replication) Series(name string) *stats.Series {
	limit := 2
	if r.recording {
		limit = maxSeriesPoints
	}
	s, _ := stats.NewSeries(r.sim, limit) // both limits are valid
	declare(r, &r.series, "series", name, s)
	return s
}

func declare[T any](r *Replication, list *[]named[T], kind, name string, value T) {
	switch {
	case name == "" || !utf8.ValidString(name):
		r.fail(fmt.Errorf("the %s name %q is empty or not UTF-8", kind, name))
	case slices.ContainsFunc(*list, func(n named[T]) bool { return n.name == name }):
		r.fail(fmt.Errorf("%s %q is declared twice", kind, name))
	default:
		*list = append(*list, named[T]{name, value})
	}
}

func (r *Replication) value(d *declaration) string {
	name := ""
	if d != nil {
		name = d.name
	}
	for _, setting := range r.scenario {
		if setting.Name == name {
			return setting.Value
		}
	}
	r.fail(fmt.Errorf("parameter %q is read, but is not among the model's Params", name))
	return ""
}

func (r *Replication) fail(mistake error) {
	if r.mistake != nil {
		return
	}
	r.mistake = mistake
	if r.sim != nil {
		r.sim.Stop()
	}
}

// result reads all that was declared.
func (r *Replication) result() (Result, error) {
	var result Result
	for _, metric := range r.metrics {
		value := metric.value()
		if math.Abs(value) > maxMetric {
			return Result{}, fmt.Errorf("metric %q is %v, of which there can be no mean and interval; return NaN where there is no value", metric.name, value)
		}
		result.metrics = append(result.metrics, named[float64]{metric.name, value})
	}
	for _, h := range r.histograms {
		result.histograms = append(result.histograms, newHistogram(h.name, h.value.Summary()))
	}
	if r.recording {
		for _, s := range r.series {
			r.recorded = append(r.recorded, Series{Name: s.name, Points: s.value.Points(), Stride: s.value.Stride()})
		}
	}
	for _, p := range r.profiles {
		result.added.Profiles = append(result.added.Profiles, p.value.finish())
	}
	if r.part != nil {
		r.endRecords()
	}
	result.added.Notes = r.notes
	return result, nil
}
