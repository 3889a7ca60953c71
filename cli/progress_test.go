package cli

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

func TestRunWithNoEndIsRemarkedOnOnce(t *testing.T) {
	for until, want := range map[float64]int{0: 1, 100: 0} {
		synctest.Test(t, func(t *testing.T) {
			var stderr strings.Builder
			c := &command{stderr: &stderr, x: &experiment.Experiment{Until: until}}
			c.startProgress()
			defer c.progress.stop()
			reading := c.progress.watched(experiment.Model{Build: func(*env.Env, *experiment.Replication) error {
				time.Sleep(3 * patience)
				return nil
			}})
			time.Sleep(3 * patience) // results files are read
			_ = reading.Build(nil, nil)
			for done := range 5 {
				time.Sleep(patience / 2)
				c.x.Progress(done, 4)
			}
			time.Sleep(3 * patience) // all are done, and are summarized
			_ = reading.Build(nil, nil)
			c.progress.mu.Lock() // the watchdog writes under it
			if stderr.Len() > 0 {
				t.Errorf("a run that is getting on, with no terminal, wrote %q", stderr.String())
			}
			c.progress.mu.Unlock()
			time.Sleep(10 * patience)
			synctest.Wait()
			if got := strings.Count(stderr.String(), "-until"); got != want {
				t.Errorf("until %v: %d remarks, want %d", until, got, want)
			}
		})
	}
}

func TestBarShowsTheCountAndFollowsAGrowingTotal(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var terminal strings.Builder
		p := &progress{terminal: &terminal, started: time.Now()}
		p.update(1, 10)
		if terminal.Len() > 0 {
			t.Error("a quick run got a bar")
		}
		for _, step := range [][2]int{{4, 10}, {10, 10}, {12, 20}} {
			time.Sleep(time.Second)
			p.update(step[0], step[1])
		}
		p.stop()
		if got := terminal.String(); !strings.Contains(got, "4/10") || !strings.Contains(got, "12/20") || !strings.HasSuffix(got, "\r") {
			t.Errorf("got %q", got)
		}
	})
}
