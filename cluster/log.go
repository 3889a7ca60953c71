package cluster

import (
	"context"
	"fmt"
	"io"
	"log/slog"

	"github.com/batonsim/baton/internal/display"
)

func newLogger(w io.Writer) *slog.Logger { return slog.New(slog.NewTextHandler(w, nil)) }

// warningsOnly keeps River's routine messages out of a worker's log.
type warningsOnly struct{ slog.Handler }

func (warningsOnly) Enabled(_ context.Context, level slog.Level) bool { return level >= slog.LevelWarn }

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
