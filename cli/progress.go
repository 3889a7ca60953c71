package cli

import (
	"io"
	"math"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
)

const (
	// barDelay spares quick runs a flash of the bar.
	barDelay = 300 * time.Millisecond
	// patience is how long a run with no end goes on before it is remarked on.
	patience = 5 * time.Second
)

// progress shows that a run is going on: with a bar on a terminal, and
// anywhere with a note if a run with no end does not finish.
type progress struct {
	mu       sync.Mutex
	terminal io.Writer // nil if there is none
	started  time.Time
	bar      *progressbar.ProgressBar
	watchdog *time.Timer // nil if there is nothing to watch for
	stopped  bool
}

func (c *command) startProgress() *progress {
	p := &progress{started: time.Now()}
	if isTerminal(c.stderr) {
		p.terminal = c.stderr
	}
	if open := c.x.Until == 0 || math.IsInf(c.x.Until, 1); open && c.x.Remote == nil {
		p.watchdog = time.AfterFunc(patience, func() {
			p.mu.Lock()
			defer p.mu.Unlock()
			if !p.stopped {
				p.clear()
				c.note("no replication has ended for %v. Each runs until nothing is left; if this model never ends, press Ctrl-C and give it an end with -until", patience)
				p.watchdog = nil
			}
		})
	}
	c.x.Progress = p.update
	return p
}

func (p *progress) update(done, total int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.watchdog != nil {
		p.watchdog.Reset(patience)
	}
	if p.terminal == nil || total == 0 || time.Since(p.started) < barDelay {
		return
	}
	if p.bar == nil || p.bar.GetMax() != total {
		p.clear()
		p.bar = progressbar.NewOptions(total,
			progressbar.OptionSetWriter(p.terminal), progressbar.OptionSetDescription("replications"),
			progressbar.OptionShowCount(), progressbar.OptionSetWidth(30),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
	}
	_ = p.bar.Set(done) // a bar that cannot be drawn is no reason to stop
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}

func (p *progress) stop() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.stopped = true
	if p.watchdog != nil {
		p.watchdog.Stop()
	}
	p.clear()
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok || os.Getenv("TERM") == "dumb" {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}
