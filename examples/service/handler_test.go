package main

import (
	"context"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/batonsim/baton/env"
)

const goodQuestion = `{"servers": 3, "arrival_rate": 2, "service_rate": 1}`

func post(ctx context.Context, h http.Handler, body string) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	h.ServeHTTP(w, httptest.NewRequestWithContext(ctx, http.MethodPost, "/simulate", strings.NewReader(body)))
	return w
}

func expect(t *testing.T, w *httptest.ResponseRecorder, status int, text string) {
	t.Helper()
	if w.Code != status || !strings.Contains(w.Body.String(), text) {
		t.Errorf("got %d %s\nwant %d with %q", w.Code, w.Body, status, text)
	}
}

// amended returns goodQuestion with further fields, which win over its own.
func amended(fields string) string { return strings.Replace(goodQuestion, "}", ", "+fields+"}", 1) }

func TestTheSeedDecidesTheAnswer(t *testing.T) {
	h := newHandler(simulate, 1, time.Minute)
	first := post(t.Context(), h, goodQuestion)
	expect(t, first, http.StatusOK, `"utilization":0.`)
	expect(t, post(t.Context(), h, goodQuestion), http.StatusOK, first.Body.String())
	if other := post(t.Context(), h, amended(`"seed": 1`)); other.Code != http.StatusOK || other.Body.String() == first.Body.String() {
		t.Errorf("another seed gave %d %s", other.Code, other.Body)
	}
}

func TestARunThatServesNobodyHasAnAnswer(t *testing.T) {
	expect(t, post(t.Context(), newHandler(simulate, 1, time.Minute), amended(`"until": 1e-9`)), http.StatusOK, `"served":0`)
}

func TestBadInputIsRefusedWithItsCause(t *testing.T) {
	h := newHandler(simulate, 1, time.Minute)
	for _, c := range []struct {
		body   string
		status int
		cause  string
	}{
		{"", 400, "it is empty"},
		{"servers=3", 400, "invalid character"},
		{`{"servers": 3`, 400, "unexpected EOF"},
		{"[1]", 400, "must be an object"},
		{goodQuestion + "}", 400, "something follows"},
		{amended(`"server": 1`), 400, `unknown field \"server\"`},
		{amended(`"servers": "3"`), 400, "servers cannot be this string"},
		{amended(`"seed": -1`), 400, "seed cannot be this number -1"},
		{amended(`"until": 1e999`), 400, "until cannot be"},
		{goodQuestion + strings.Repeat(" ", maxBodyBytes), 413, "larger than 4096 bytes"},
		{"{}", 422, `servers must be from 1 to 1000, not 0\narrival_rate must be`},
		{amended(`"service_rate": 1e-320`), 422, "service_rate must be"},
		{amended(`"patience": -1`), 422, "patience must be"},
		{amended(`"until": 1e6`), 422, "arrival_rate times until is 2000000"},
		{amended(`"arrival_rate": 1000`), 422, "too many callers"},
	} {
		expect(t, post(t.Context(), h, c.body), c.status, c.cause)
	}
	w := httptest.NewRecorder()
	h.ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/simulate", nil))
	expect(t, w, http.StatusMethodNotAllowed, "Method Not Allowed")
}

// idling is a simulation that only its context ends.
func idling(ctx context.Context, _ question) (answer, error) {
	sim := env.New(env.WaitForInput())
	defer sim.Close()
	return answer{}, sim.Run(ctx)
}

func TestWorkersAreBoundedAndComeBack(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		h := newHandler(idling, 2, time.Minute)
		leaving, leave := context.WithCancel(t.Context())
		var clients sync.WaitGroup
		clients.Go(func() { expect(t, post(leaving, h, goodQuestion), http.StatusServiceUnavailable, "canceled") })
		clients.Go(func() { expect(t, post(t.Context(), h, goodQuestion), http.StatusServiceUnavailable, "longer than 1m") })
		synctest.Wait()
		expect(t, post(t.Context(), h, goodQuestion), http.StatusTooManyRequests, "all 2 workers are busy")

		leave()
		synctest.Wait()
		expect(t, post(t.Context(), h, goodQuestion), http.StatusServiceUnavailable, "longer than 1m")
		clients.Wait()
	})
}

func TestAPanicGoesToTheLogAndNotToTheClient(t *testing.T) {
	var logged strings.Builder
	defer slog.SetDefault(slog.Default())
	slog.SetDefault(slog.New(slog.NewTextHandler(&logged, nil)))
	w := post(t.Context(), newHandler(func(ctx context.Context, _ question) (answer, error) {
		sim := env.New()
		defer sim.Close()
		sim.After(1, func() { panic("internals") })
		return answer{}, sim.Run(ctx)
	}, 1, time.Minute), goodQuestion)

	expect(t, w, http.StatusInternalServerError, `{"error":"the simulation failed"}`)
	if !strings.Contains(logged.String(), "panic: internals") {
		t.Errorf("the log has %q", &logged)
	}
}
