package simtest_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/simtest"
)

func TestRealClientTalksToTheModel(t *testing.T) {
	onBothEngines(t, func(t *testing.T, sim *env.Env) {
		mux := http.NewServeMux()
		mux.Handle("/old", http.RedirectHandler("/echo?q=1", http.StatusTemporaryRedirect))
		mux.HandleFunc("POST api.test/echo", func(w http.ResponseWriter, r *http.Request) {
			body, _ := io.ReadAll(r.Body)
			w.WriteHeader(http.StatusCreated)
			fmt.Fprint(w, r.RequestURI, " ", r.Header.Get("Content-Type"), " ", string(body))
		})
		client := &http.Client{Timeout: time.Second, Transport: simtest.Transport(sim, func(p *process.Process, w http.ResponseWriter, r *http.Request) error {
			switch r.URL.Path {
			case "/slow":
				return p.Hold(60)
			case "/broken":
				return io.ErrUnexpectedEOF
			}
			mux.ServeHTTP(w, r)
			return p.Hold(0.25)
		})}
		post := func(path string) (string, error) {
			response, err := client.Post("http://api.test"+path, "text/plain", strings.NewReader("hello"))
			if err != nil {
				return "", err
			}
			defer response.Body.Close()
			body, err := io.ReadAll(response.Body)
			return response.Status + " " + string(body), err
		}
		caller(sim, func(context.Context) error {
			answer, err := post("/old")
			wantIs(t, err, nil)
			want(t, "the answer", answer, "201 Created /echo?q=1 text/plain hello")
			_, err = post("/broken")
			wantIs(t, err, io.ErrUnexpectedEOF)
			_, err = post("/slow")
			if timeout, ok := errors.AsType[net.Error](err); !ok || !timeout.Timeout() {
				t.Errorf("got %v, want a timeout", err)
			}
			return nil
		})
		if err := sim.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
		want(t, "the end", sim.Now(), 1.5)
	})
}

func TestRealHandlerServesInACall(t *testing.T) {
	onBothEngines(t, func(t *testing.T, sim *env.Env) {
		handler := http.TimeoutHandler(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			_, _, err := net.SplitHostPort(r.RemoteAddr)
			wantIs(t, err, nil)
			want(t, "the host", r.Host, "api.test")
			if r.URL.Host == "slow.test" {
				time.Sleep(time.Minute)
			}
			time.Sleep(time.Second)
			w.WriteHeader(http.StatusAccepted)
		}), 2*time.Second, "")
		transport := simtest.Transport(sim, func(p *process.Process, w http.ResponseWriter, r *http.Request) error {
			return simtest.Call(p, func(ctx context.Context) error {
				handler.ServeHTTP(w, r.WithContext(ctx))
				return nil
			})
		})
		for backend, status := range map[string]int{"fast.test": http.StatusAccepted, "slow.test": http.StatusServiceUnavailable} {
			caller(sim, func(ctx context.Context) error {
				request, err := http.NewRequestWithContext(ctx, http.MethodGet, "http://api.test", nil)
				if err != nil {
					return err
				}
				request.URL.Host = backend
				response, err := transport.RoundTrip(request)
				if err != nil {
					return err
				}
				want(t, "the status", response.StatusCode, status)
				return response.Body.Close()
			})
		}
		if err := sim.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
		want(t, "the end", sim.Now(), 2)
	})
}
