package report

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/batonsim/baton/experiment"
)

// withProfile gives every scenario a profile with these means at the times 0, 1 and so on.
func withProfile(summary *experiment.Summary, period float64, means ...float64) *experiment.Summary {
	p := experiment.Profile{Name: "<line>", Every: 1, Period: period}
	for i, mean := range means {
		if !math.IsNaN(mean) {
			p.Points = append(p.Points, experiment.ProfilePoint{Time: float64(i), Value: experiment.Estimate{Mean: mean, Low: mean - 1, High: mean + 1}})
		}
	}
	for i := range summary.Scenarios {
		summary.Scenarios[i].Profiles = []experiment.Profile{p}
	}
	return summary
}

func TestProfileOfADayHasClockTimes(t *testing.T) {
	calendar := func(x float64) time.Time { return time.Unix(int64(3600*(6+x)), 0).UTC() }
	wantIn(t, html(t, Page{Summary: withProfile(swept([]string{"a"}, 1), 24, 1, 2), Calendar: calendar}), "time of day", ">10:00<")
}

func TestProfilesHaveACurveForEachScenario(t *testing.T) {
	summary := withProfile(swept(strings.Split("abcdefg", ""), 1), 24, 1, 2, 3)
	summary.TimeUnit, summary.Units, summary.Confidence = "h", map[string]string{"<line>": "people"}, 0.99
	summary.Scenarios[0].Name = "base"
	page := html(t, Page{Summary: summary})
	wantIn(t, page, "&lt;line&gt; (people)", "period of 24 (h)</text>", ">20</text>", "base</li>", "rule=g</li>", "its band is the 99% interval")

	summary = withProfile(swept(strings.Split("abcdefg", ""), 1, 2, 3, 4), 0, 1, 2)
	wantIn(t, html(t, Page{Summary: summary}), "have the first 24 scenarios")
}

func TestAProfileIsNotDrawnAcrossAGap(t *testing.T) {
	p := withProfile(swept([]string{"a"}, 1), 0, 1, 2, math.NaN(), 4).Scenarios[0].Profiles[0]
	if s := (profileCurve{Profile: p}).stretches(); len(s) != 2 || len(s[0]) != 2 || s[1][0].Time != 3 {
		t.Errorf("got the stretches %v", s)
	}
}

func TestAwkwardProfilesAreDrawnOrLeftOut(t *testing.T) {
	for want, means := range map[string][]float64{
		"No replication has a value": nil,
		"Not every point is drawn":   make([]float64, 2000),
		"observations in each step":  {-1e149, 1e-320, math.MaxFloat64, math.Inf(1)},
	} {
		page := html(t, Page{Summary: withProfile(swept([]string{"a"}, 1), 0, means...)})
		wantIn(t, page, want)
		if strings.Contains(page, "NaN,") {
			t.Errorf("%s: a path has NaN", want)
		}
	}
}
