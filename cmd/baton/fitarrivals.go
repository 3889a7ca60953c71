package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/dist/fit"
	"github.com/batonsim/baton/internal/display"
	"github.com/batonsim/baton/internal/sheet"
	"github.com/batonsim/baton/replay"
)

const (
	hour = 3600
	day  = 24 * hour
	week = 7 * day
)

func (f *fitFlags) fitArrivals(ctx context.Context) (*finding, error) {
	log, err := f.input.read(ctx)
	if err != nil {
		return nil, err
	}
	timeUnit := ""
	if log.Wall != nil || f.input.options.Unit != "" {
		timeUnit = "s"
	}
	unit, err := f.convertFrom(timeUnit, "unit")
	if err != nil {
		return nil, err
	}
	times := log.Times
	if log.Wall == nil && !f.input.options.Gaps {
		// Periods count from the file's own 0, which may be a midnight.
		times = make([]float64, len(log.Times))
		for i, t := range log.Times {
			times[i] = log.Origin + t
		}
	}
	r, err := fit.Arrivals(times, fit.ArrivalOptions{Wall: log.Wall, Period: f.period, Cycle: f.cycle})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.input.path, err)
	}
	r.Notes = append(append([]string{}, log.Notes...), r.Notes...)
	if log.Wall == nil && f.input.options.Unit == "" && f.inSeconds {
		r.Notes = append(r.Notes, "-period and -cycle took the times for seconds; to settle it, use -unit=s, -unit=min or the like")
	}
	if log.Wall == nil && f.cycle == 0 && !r.Poisson && !r.Steady {
		r.Notes = append(r.Notes, "the times have no clock, so no daily pattern was looked for; if there is one, give the length of a day with -cycle")
	}

	meanGap := display.Digits(log.Times[r.Count-1]/float64(r.Count-1), 4)
	table := rateTable{rates: r.Rates, period: r.Period, start: r.Start, cycle: r.Cycle, hasClock: log.Wall != nil, dated: log.Dated, unit: unit}
	use, lead := table.advice(), table.lead()
	best, fits := r.Best()
	switch {
	case r.Steady && r.Poisson:
		mean := unit.number(meanGap)
		use = advice{Spec: "exponential(" + mean + ")", Go: generate(`dist.Exponential(sim.Stream("arrivals"), ` + mean + ")")}
		lead = "No test tells the arrivals from Poisson arrivals at one steady rate:"
	case r.Poisson:
		lead = "No test tells the arrivals from Poisson arrivals at these rates. " + lead
	case r.Steady && fits:
		use, lead = drawFrom(best, unit, r.Zeros, "arrivals", true), "The arrivals are not Poisson, but their gaps can be drawn from the best fit:"
		use.Go = generate(use.Go)
	default:
		use = advice{Go: f.input.code() + unit.code("log.Times") + `process.GenerateAt(sim, "customer", log.Times, customer)`}
		lead = "The arrivals are not Poisson. To replay them as they came:"
	}
	var sections []sheet.Section
	if r.Steady {
		sections = fitTable("Fits of the gaps", &r.Result)
	}
	sections = append(sections, use.sections(lead, "gaps")...)
	if r.Steady || !r.Poisson {
		lead := "The rates differ by no more than chance. "
		if !r.Poisson {
			lead = "Arrivals drawn from the rates would be Poisson, and so give other waits than the log. "
		}
		sections = append(sections, sheet.Section{Title: "As a table of rates", Lead: lead + table.lead(), Code: table.advice().Go})
	}

	return &finding{
		json: struct {
			*fit.ArrivalResult
			advice
		}{r, use},
		page: sheet.Page{
			Title: f.title(f.input.options.Time), Notes: r.Notes, Sections: sections,
			Description: fmt.Sprintf("%d arrivals. The gaps have a mean of %s, and a coefficient of variation of %s.%s",
				r.Count, meanGap, display.Digits(r.GapCV, 3), unit.sentence()),
		},
		charts: func() []sheet.Section {
			arrivals := sheet.Section{Title: "Arrivals", Charts: []sheet.Chart{table.chart(), countChart(log.Times, table.hasClock)}}
			return append([]sheet.Section{arrivals}, fitCharts("Gaps", gapsOf(log.Times), &r.Result)...)
		},
	}, nil
}

func gapsOf(times []float64) []float64 {
	gaps := make([]float64, len(times)-1)
	for i := range gaps {
		gaps[i] = times[i+1] - times[i]
	}
	return gaps
}

func (f *fitFlags) takeRates(ctx context.Context) (*finding, error) {
	log, err := f.input.read(ctx, replay.Column{Name: "rates", Header: f.rates})
	if err != nil {
		return nil, err
	}
	table := rateTable{rates: log.Values["rates"], period: cmp.Or(f.period, hour), given: true}
	if f.period == 0 || f.inSeconds { // a plain number is the model's already
		table.unit = conversion{"s", f.modelUnit}
	}
	table.cycle = table.period * float64(len(table.rates))
	use := table.advice()
	if _, err := dist.Parse(use.Spec); err != nil {
		return nil, fmt.Errorf("%s: %w", f.input.path, err)
	}
	var total float64
	for _, rate := range table.rates {
		total += rate
	}
	r := fit.Result{Count: len(table.rates), Notes: append([]string{}, log.Notes...), Fits: []fit.Fit{}}
	return &finding{
		json: struct {
			fit.Result
			Rates  []float64 `json:"rates"`
			Period float64   `json:"period"`
			advice
		}{r, table.rates, table.period, use},
		page: sheet.Page{
			Title: f.title(f.rates), Notes: r.Notes, Sections: use.sections(table.lead(), "gaps"),
			Description: fmt.Sprintf("%d rates, in the order of the rows, for %s arrivals in all.%s", r.Count, display.Number(total), table.unit.sentence()),
		},
		charts: func() []sheet.Section {
			return []sheet.Section{{Title: "Arrivals", Charts: []sheet.Chart{table.chart()}}}
		},
	}, nil
}

func generate(gaps string) string { return `process.Generate(sim, "customer", ` + gaps + ", customer)" }

// rateTable is the arguments of dist.Arrivals, and what they mean.
type rateTable struct {
	rates                []float64
	period, start, cycle float64
	hasClock, dated      bool // start is on a clock; and on a calendar
	unit                 conversion
	given                bool // the rates are the user's, and so are not rounded
}

func (t rateTable) advice() advice {
	words := make([]string, len(t.rates))
	for i, rate := range t.rates {
		if words[i] = display.Digits(rate, 4); t.given {
			words[i] = display.Shortest(rate)
		}
	}
	const perLine = 12
	var code strings.Builder
	code.WriteString("rates := []float64{\n")
	for i := 0; i < len(words); i += perLine {
		fmt.Fprintf(&code, "\t%s, // from %s\n", strings.Join(words[i:min(i+perLine, len(words))], ", "), t.label(i))
	}
	period := t.modelPeriod()
	code.WriteString("}\n" + generate(`dist.Arrivals(sim.Stream("arrivals"), sim, `+period+", rates)"))
	return advice{Go: code.String(), Spec: "arrivals(" + period + ", " + strings.Join(words, ", ") + ")"}
}

// modelPeriod is not rounded, since an error would add up from one cycle to the next.
func (t rateTable) modelPeriod() string { return display.Shortest(t.unit.apply(t.period)) }

func (t rateTable) lead() string {
	unit := ", in the unit of the times"
	if t.unit.from != "" {
		unit = " " + cmp.Or(t.unit.to, t.unit.from)
	}
	text := "Each rate is the mean number of arrivals in a period of " + t.modelPeriod() + unit + "."
	if t.given {
		text += " The first holds from the model's time 0."
	} else {
		text += " The model's time 0 is " + t.label(0) + "."
	}
	return text + " After the last rate the table starts over."
}

// label says when period i begins.
func (t rateTable) label(i int) string {
	at := t.start + float64(i)*t.period
	if t.given {
		return fmt.Sprintf("row %d", i+1)
	}
	if !t.hasClock {
		return display.Digits(at, 12)
	}
	layout := "15:04"
	if math.Mod(t.period, 60) != 0 {
		layout = "15:04:05.999"
	}
	span := t.period * float64(len(t.rates))
	switch clock := time.UnixMilli(int64(math.Round(1000 * at))).UTC(); {
	case span <= day:
		return clock.Format(layout)
	case !t.dated:
		return fmt.Sprintf("day %.0f %s", 1+math.Floor(at/day), clock.Format(layout))
	case span <= week:
		return clock.Format("Mon " + layout)
	default:
		return clock.Format("2006-01-02")
	}
}

func (t rateTable) chart() sheet.Chart {
	c := sheet.Chart{Title: "Rates", YLabel: "arrivals in a period", XTicks: map[float64]string{}}
	if t.cycle > 0 && !t.given {
		c.Caption = "Averaged over the cycles of the log."
	}
	edges := make([]float64, len(t.rates)+1)
	for i := range edges {
		edges[i] = float64(i)
	}
	every := (len(t.rates) + 3) / 4
	if t.cycle == week && t.hasClock && len(t.rates)%7 == 0 {
		every = len(t.rates) / 7
	}
	for i := 0; i < len(t.rates); i += every {
		c.XTicks[float64(i)] = strings.TrimSuffix(t.label(i), " 00:00")
	}
	c.Series = []sheet.Series{{Shape: sheet.Bars, X: edges, Y: t.rates}}
	return c
}
