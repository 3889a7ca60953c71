package realclient

import (
	"context"
	"net/http"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
	"github.com/batonsim/baton/simtest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const (
	meanWork    = 0.01 // seconds of processor time, so the server can do 100 requests a second
	maxInFlight = 500
)

// shipped looks harmless: it has a limiter, a backoff and only three attempts.
var shipped = Settings{Timeout: time.Second, Attempts: 3, Backoff: 100 * time.Millisecond, Rate: 300, Cooldown: 5 * time.Second}

// server shares one processor among all its requests.
type server struct {
	processor *resource.Shared
	work      *dist.Distribution
	received  int
}

func newServer(sim *env.Env) *server {
	return &server{processor: resource.NewShared(sim, "processor", 1), work: dist.Exponential(sim.Stream("work"), meanWork)}
}

func (s *server) serve(p *process.Process, w http.ResponseWriter, _ *http.Request) error {
	if s.received++; s.processor.InUse() >= maxInFlight {
		w.WriteHeader(http.StatusServiceUnavailable)
		return nil
	}
	// The work is a process of its own, since it goes on if the client hangs up.
	return process.Join(p, process.Start(p.Env(), "work", s.doWork))
}

func (s *server) doWork(p *process.Process) error { return s.processor.Use(p, s.work.Sample()) }

// visit sends users to the server through the real client, and reports how each has fared.
func visit(sim *env.Env, s *server, settings Settings, perSecond float64, report func(latency float64, err error)) {
	client := New(simtest.Transport(sim, s.serve), settings)
	process.Generate(sim, "user", dist.Exponential(sim.Stream("arrivals"), 1/perSecond), func(p *process.Process) error {
		start := p.Now()
		err := simtest.Call(p, func(ctx context.Context) error {
			_, err := client.Get(ctx, "http://catalog.test/item")
			return err
		})
		report(p.Now()-start, err)
		return nil
	})
}
