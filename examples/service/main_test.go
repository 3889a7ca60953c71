package main

import (
	"context"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestTheDefaultAddressIsLoopback(t *testing.T) {
	if !netip.MustParseAddrPort(defaultAddress).Addr().IsLoopback() {
		t.Error(defaultAddress)
	}
}

// closeSpy tells when the server has stopped listening.
type closeSpy struct {
	net.Listener
	closed chan struct{}
}

func (s closeSpy) Close() error {
	defer close(s.closed)
	return s.Listener.Close()
}

func TestShutdownFinishesTheRequestsUnderWay(t *testing.T) {
	listener := closeSpy{httptest.NewUnstartedServer(nil).Listener, make(chan struct{})}
	ctx, shutDown := context.WithCancel(t.Context())
	defer shutDown()
	handler := newHandler(func(ctx context.Context, q question) (answer, error) {
		shutDown()
		<-listener.closed
		return simulate(ctx, q)
	}, 1, time.Minute)
	ended := make(chan error, 1)
	go func() { ended <- serve(ctx, listener, handler, time.Minute) }()

	response, err := http.Post("http://"+listener.Addr().String()+"/simulate", "application/json", strings.NewReader(goodQuestion))
	if err != nil {
		t.Fatal(err)
	}
	response.Body.Close()
	if err := <-ended; err != nil || response.StatusCode != http.StatusOK {
		t.Errorf("serve = %v, and the last request got %s", err, response.Status)
	}
}
