package env_test

import (
	"bytes"
	"encoding/json"
	"log/slog"
	"strings"
	"testing"
	"testing/slogtest"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
)

func withoutWallTime(_ []string, a slog.Attr) slog.Attr {
	if a.Key == slog.TimeKey {
		return slog.Attr{}
	}
	return a
}

func TestLogHandlerStampsOutsideAllGroups(t *testing.T) {
	simtest.OnBothEngines(t, func(t *testing.T, sim *env.Env) {
		var out strings.Builder
		log := slog.New(sim.LogHandler(slog.NewTextHandler(&out, &slog.HandlerOptions{ReplaceAttr: withoutWallTime})))
		process.Start(sim, "ship", ticking(1.5, func() { log.With("a", 1).WithGroup("g").Info("docked", "b", 2) }))
		sim.At(2, func() { log.Debug("hidden"); log.Warn("tide") })
		must(t, sim.RunUntil(t.Context(), 3))
		equal(t, out.String(), "level=INFO msg=docked sim_time=1.5 process=ship.0 a=1 g.b=2\nlevel=WARN msg=tide sim_time=2\n")
	})
}

func TestLogHandlerKeepsTheRulesOfSlog(t *testing.T) {
	var out bytes.Buffer
	slogtest.Run(t, func(*testing.T) slog.Handler {
		out.Reset()
		return env.New().LogHandler(slog.NewJSONHandler(&out, nil))
	}, func(t *testing.T) (record map[string]any) {
		must(t, json.Unmarshal(out.Bytes(), &record))
		return record
	})
}

func TestLogHandlerNeedsAHandler(t *testing.T) {
	simtest.Mistake(t, "needs a handler", func(sim *env.Env) { slog.New(sim.LogHandler(nil)).Info("lost") })
}
