package env

import (
	"context"
	"errors"
	"log/slog"
)

// LogHandler wraps inner so that each record carries the simulated time as
// "sim_time" and the running process as "process". It reads the simulation, so
// log through it from processes, callbacks, or between runs.
func (e *Env) LogHandler(inner slog.Handler) slog.Handler {
	if inner == nil {
		_ = e.Fail(errors.New("LogHandler needs a handler, not nil"))
		return slog.DiscardHandler
	}
	return logHandler{sim: e, inner: inner, derive: func(h slog.Handler) slog.Handler { return h }}
}

type logHandler struct {
	sim   *Env
	inner slog.Handler
	// derive replays WithAttrs and WithGroup, which have to come after the
	// stamp so that it stays outside all groups.
	derive func(slog.Handler) slog.Handler
}

func (h logHandler) Enabled(ctx context.Context, level slog.Level) bool {
	return h.inner.Enabled(ctx, level)
}

func (h logHandler) Handle(ctx context.Context, r slog.Record) error {
	stamp := []slog.Attr{slog.Float64("sim_time", h.sim.Now())}
	if name := h.sim.currentName(); name != "" {
		stamp = append(stamp, slog.String("process", name))
	}
	return h.derive(h.inner.WithAttrs(stamp)).Handle(ctx, r)
}

func (h logHandler) WithAttrs(attrs []slog.Attr) slog.Handler {
	earlier := h.derive
	h.derive = func(base slog.Handler) slog.Handler { return earlier(base).WithAttrs(attrs) }
	return h
}

func (h logHandler) WithGroup(name string) slog.Handler {
	earlier := h.derive
	h.derive = func(base slog.Handler) slog.Handler { return earlier(base).WithGroup(name) }
	return h
}
