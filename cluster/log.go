package cluster

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"sync"
	"time"

	"github.com/batonsim/baton/internal/display"
)

func newLogger(w io.Writer) *slog.Logger { return slog.New(slog.NewTextHandler(w, nil)) }

// repeatInterval is how long a trouble that lasts goes without another line in the log.
const repeatInterval = 10 * time.Second

// troublesOnly keeps River's routine messages out of a worker's log, and the repetitions of an outage.
type troublesOnly struct {
	slog.Handler
	logged *sync.Map // when each message last was
}

func (troublesOnly) Enabled(_ context.Context, level slog.Level) bool { return level >= slog.LevelWarn }

func (h troublesOnly) Handle(ctx context.Context, r slog.Record) error {
	if last, ok := h.logged.Load(r.Message); ok && r.Time.Sub(last.(time.Time)) < repeatInterval {
		return nil
	}
	h.logged.Store(r.Message, r.Time)
	return h.Handler.Handle(ctx, r)
}

// notes tells the submitter's user each thing once.
type notes struct {
	w      io.Writer
	prefix string
	told   map[string]bool
}

func newNotes(w io.Writer, prefix string) *notes { return &notes{w, prefix, map[string]bool{}} }

func (n *notes) printf(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !n.told[text] {
		n.told[text] = true
		fmt.Fprintf(n.w, "%s: %s\n", n.prefix, display.Escape(text))
	}
}
