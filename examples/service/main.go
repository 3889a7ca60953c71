// Service answers what-if questions about a help desk over HTTP, with one
// simulation for each request. It shows how a host keeps simulations in check.
//
//	go run ./examples/service
//	curl -d '{"servers": 3, "arrival_rate": 2, "service_rate": 1}' http://127.0.0.1:8080/simulate
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"
)

const defaultAddress = "127.0.0.1:8080"

func main() {
	address := flag.String("addr", defaultAddress, "`address` to listen on; there is no authentication")
	workers := flag.Int("workers", runtime.GOMAXPROCS(0), "simulations that may run at once")
	timeout := flag.Duration("timeout", 10*time.Second, "wall time that one simulation may take")
	flag.Parse()
	if flag.NArg() != 0 || *workers < 1 || *timeout <= 0 {
		fmt.Fprintln(os.Stderr, "service takes no arguments, and -workers and -timeout must be above 0")
		flag.Usage()
		os.Exit(2)
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the program at once
	listener, err := net.Listen("tcp", *address)
	if err == nil {
		slog.Info("listening", "url", "http://"+listener.Addr().String()+"/simulate")
		err = serve(ctx, listener, newHandler(simulate, *workers, *timeout), *timeout)
	}
	if err != nil {
		slog.Error("the service failed", "error", err)
		os.Exit(1)
	}
}

// serve answers requests until ctx ends, and then finishes those under way.
// timeout is how long handler may work on one.
func serve(ctx context.Context, listener net.Listener, handler http.Handler, timeout time.Duration) error {
	const transferTime = 5 * time.Second // for a slow client, in each direction
	longestRequest := timeout + 2*transferTime
	server := &http.Server{
		Handler:        handler,
		ReadTimeout:    transferTime,
		WriteTimeout:   longestRequest,
		MaxHeaderBytes: 16 << 10,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}

	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), longestRequest)
	defer cancel()
	return errors.Join(server.Shutdown(grace), server.Close())
}
