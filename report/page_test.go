package report

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/report/floor"
	"github.com/batonsim/baton/stats"
)

func TestSameRunGivesTheSamePage(t *testing.T) {
	channels := Page{Run: record(t, &Recorder{}, buildYard, env.UseEngine(env.Channels))}
	coroutines := Page{Run: record(t, &Recorder{}, buildYard, env.UseEngine(env.Coroutines))}
	first := html(t, channels)
	if html(t, coroutines) != first || html(t, channels) != first {
		t.Error("the pages differ")
	}
	wantIn(t, first, "crane <small>resource", "Queue length", "In use", "Waiting time to get", "gate <small>state", `id="player"`)
	if strings.Contains(first, `id="omissions"`) {
		t.Error("a short run is not shown in full")
	}
}

func TestEveryPartMayBeAbsent(t *testing.T) {
	for _, p := range []Page{{}, {Run: &Recorder{}, Summary: &experiment.Summary{}}} {
		page := html(t, p)
		wantIn(t, page, "<h1>Simulation</h1>")
		if strings.Contains(page, "<script") || strings.Contains(page, "<section") {
			t.Error("an empty page has parts")
		}
	}
}

func TestSummaryWithoutItsListOfMetrics(t *testing.T) {
	summary := swept([]string{"a"}, 1)
	summary.Metrics, summary.Notes = nil, []string{"mind this"}
	wantIn(t, html(t, Page{Summary: summary}), "<h1>toy</h1>", ">cost</th>", "<li>mind this</li>")
}

func TestPageLeadsWithTheAnswer(t *testing.T) {
	summary := swept([]string{"a"}, 1, 2)
	small, large := &summary.Scenarios[0], &summary.Scenarios[1]
	small.Name, small.Standing, small.Differences, large.Name = "small", "best", small.Metrics, "large"
	summary.Best = &experiment.Best{Name: small.Name, Params: small.Params, Metrics: small.Metrics}
	summary.Verdict, summary.Notes = []string{"Small is best."}, []string{"mind this"}
	summary.Units, summary.Confidence, summary.Baseline = map[string]string{"cost": "$"}, 0.99, 1
	rest := html(t, Page{Summary: summary})
	for _, want := range []string{
		"Small is best.", "mind this", "<strong>1.00</strong> $", "99% interval: 0.75 to 1.25", ">standing<", "minus large", `<tr class="best">`, "cost ($)", "<td>small</td>",
	} {
		var found bool
		if _, rest, found = strings.Cut(rest, want); !found {
			t.Fatalf("%q is missing, or out of order", want)
		}
	}
}

// Every part is too large here at once, and all text is of the kind that grows
// most when it is escaped.
func TestLargestPageIsUnder5MBAndNamesStayText(t *testing.T) {
	name := func(i int) string { return "<x>" + strings.Repeat(`"&<`, 300) + strconv.Itoa(i) }
	var rules []string
	for i := range 400 {
		rules = append(rules, name(i))
	}
	summary := swept(rules, 1, 2, 3)
	summary.Notes = rules
	for i := range summary.Scenarios {
		summary.Scenarios[i].Histograms = []experiment.Histogram{{Name: name(i), High: 1, Counts: slices.Repeat([]int64{7}, 1000)}}
	}
	summary.Series = []experiment.Series{{Name: name(0), Points: make([]stats.Point, 100_000), Stride: 2}}
	var rec Recorder
	sim := env.New(env.Observe(rec.Observe))
	defer sim.Close()
	floor.Plan(sim, 1, 1, gif(1<<20-4))
	for i := range maxSpans * maxObjects {
		rec.Observe(env.Record{
			Time: float64(i), Kind: env.KindResource, Action: env.ActionResize, Process: rules[i%len(rules)], Object: rules[i%maxObjects],
			Level: float64(i % 101), Capacity: float64(i % 103), Queued: float64(i % 107),
		})
	}
	page := html(t, Page{Title: name(0), Description: strings.Join(rules, "\n\n"), RunName: name(0), Summary: summary, Run: &rec, Beside: &rec})
	t.Log(len(page), "bytes")
	wantIn(t, page, "leaves out its last", "more charts", "one in 168 is drawn", "no room for the charts", "380 more notes", "380 more paragraphs", "timeline cover",
		"The animation covers", "data:image/gif")
	if strings.Contains(page, "<x>") {
		t.Error("a name became markup")
	}
}

type failingWriter struct{ err error }

func (w failingWriter) Write([]byte) (int, error) { return 0, w.err }

func TestErrorsAreReported(t *testing.T) {
	full := errors.New("disk full")
	if err := (Page{}).Write(failingWriter{full}); !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
	uneven := swept([]string{"a"}, 1, 2)
	uneven.Scenarios[1].Params = nil
	for want, err := range map[string]error{"not nil": Page{}.Write(nil), "same parameters": Page{Summary: uneven}.Write(io.Discard)} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
