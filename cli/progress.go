package cli

import (
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
)

const (
	// barDelay spares quick runs a flash of the bar.
	barDelay    = 300 * time.Millisecond
	barInterval = 100 * time.Millisecond
	barWidth    = 30
	// patience is how long a run with no end goes on before it is remarked on.
	patience = 5 * time.Second
)

// progress shows that a run is going on: with a bar on a terminal, and
// anywhere with a note if a run with no end does not finish.
type progress struct {
	mu       sync.Mutex
	terminal io.Writer // nil if there is none
	started  time.Time
	drawn    time.Time
	width    int                   // of the bar on the screen
	listener func(done, total int) // draws the bar of a published page; nil elsewhere

	watchdog *time.Timer // nil if there is nothing to watch for
	building int         // calls of the model's Build, which may be reading a large file
	running  bool        // a replication has been built, and not all are done
}

// watched returns the model, telling p when it builds.
func (p *progress) watched(model experiment.Model) experiment.Model {
	build := model.Build
	model.Build = func(sim *env.Env, r *experiment.Replication) error {
		p.countBuilds(1)
		defer p.countBuilds(-1)
		return build(sim, r)
	}
	return model
}

func (p *progress) countBuilds(change int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.building, p.running = p.building+change, true
	if p.watchdog != nil {
		p.watchdog.Reset(patience)
	}
}

func (c *command) startProgress() {
	p := &c.progress
	p.mu.Lock()
	defer p.mu.Unlock()
	p.started = time.Now()
	if isTerminal(c.stderr) {
		p.terminal = c.stderr
	}
	if open := c.x.Until == 0 || math.IsInf(c.x.Until, 1); open && c.x.Remote == nil {
		p.watchdog = time.AfterFunc(patience, func() {
			p.mu.Lock()
			defer p.mu.Unlock()
			if p.watchdog != nil && p.running && p.building == 0 {
				p.draw("")
				c.note("no replication has ended for %v. Each runs until nothing is left; if this model never ends, press Ctrl-C and give it an end with -until", patience)
				p.watchdog = nil
			}
		})
	}
	c.x.Progress = p.update
}

func (p *progress) update(done, total int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.running = p.running && done < total; p.watchdog != nil {
		p.watchdog.Reset(patience)
	}
	if p.listener != nil {
		p.listener(done, total)
	}
	if p.terminal == nil || total == 0 || time.Since(p.started) < barDelay || time.Since(p.drawn) < barInterval {
		return
	}
	p.drawn = time.Now()
	filled := min(barWidth*done/total, barWidth)
	p.draw(fmt.Sprintf("replications [%s%s] %d/%d, %v", strings.Repeat("=", filled), strings.Repeat(" ", barWidth-filled),
		done, total, time.Since(p.started).Round(time.Second)))
}

// draw puts line in the bar's place, with no escape codes, which some terminals lack.
func (p *progress) draw(line string) {
	if p.width > 0 || line != "" {
		fmt.Fprintf(p.terminal, "\r%-*s\r", p.width, line)
		p.width = len(line)
	}
}

func (p *progress) stop() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.watchdog != nil {
		p.watchdog.Stop()
	}
	p.draw("")
	p.terminal, p.watchdog = nil, nil
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok || os.Getenv("TERM") == "dumb" {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}
