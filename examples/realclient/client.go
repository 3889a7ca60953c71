// Package realclient is an HTTP client as a service would ship it: with a rate limiter,
// a circuit breaker, a timeout and retries. It knows nothing of Baton.
//
// Its tests run it, unchanged, against a model of the server. One shows a retry storm, one
// the setting that ends it, and one that the latency holds at twice the load:
//
//	go test -v
package realclient

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/sony/gobreaker/v2"
	"golang.org/x/time/rate"
)

// Settings are what an operator can tune.
type Settings struct {
	Timeout  time.Duration // of one attempt
	Attempts int
	Backoff  time.Duration // before the second attempt; it doubles for each further one
	Rate     rate.Limit    // attempts a second
	// TripAfter is how many failures in a row open the breaker. With 0 it never opens.
	TripAfter uint32
	Cooldown  time.Duration // how long it stays open
}

// Client is safe for concurrent use.
type Client struct {
	settings Settings
	http     *http.Client
	limiter  *rate.Limiter
	breaker  *gobreaker.CircuitBreaker[[]byte]
}

// New returns a client. With a nil transport it uses the network.
func New(transport http.RoundTripper, s Settings) *Client {
	const burst = 20
	return &Client{
		settings: s,
		http:     &http.Client{Transport: transport, Timeout: s.Timeout},
		limiter:  rate.NewLimiter(s.Rate, burst),
		breaker: gobreaker.NewCircuitBreaker[[]byte](gobreaker.Settings{
			Timeout:     s.Cooldown,
			ReadyToTrip: func(c gobreaker.Counts) bool { return s.TripAfter > 0 && c.ConsecutiveFailures >= s.TripAfter },
		}),
	}
}

// Get returns the body at url. It tries again after a failure, but not while the breaker is open.
func (c *Client) Get(ctx context.Context, url string) ([]byte, error) {
	for attempt, pause := 1, c.settings.Backoff; ; attempt, pause = attempt+1, 2*pause {
		if err := c.limiter.Wait(ctx); err != nil {
			return nil, err
		}
		body, err := c.breaker.Execute(func() ([]byte, error) { return c.getOnce(ctx, url) })
		refused := errors.Is(err, gobreaker.ErrOpenState) || errors.Is(err, gobreaker.ErrTooManyRequests)
		if err == nil || refused || attempt >= c.settings.Attempts {
			return body, err
		}
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func (c *Client) getOnce(ctx context.Context, url string) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return nil, err
	}
	response, err := c.http.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("GET %s: %s", url, response.Status)
	}
	return io.ReadAll(response.Body)
}
