package simtest

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
)

// Transport returns an [http.RoundTripper] without a socket. It answers each request by
// [Do], with a process named "request" that runs serve. serve spends the simulated time
// and writes the response, which the client gets whole when serve returns. An error from
// serve is the round trip's error, as a broken connection would be.
//
// serve gets the request as a server would, except that its URL keeps the host that the
// client would have dialed. That tells the backends of a balancer apart.
//
// If the client gives up, the process is canceled. For a server that works on regardless,
// start the work as a process of its own, and join that.
func Transport(sim *env.Env, serve func(p *process.Process, w http.ResponseWriter, r *http.Request) error) http.RoundTripper {
	return &transport{sim, serve}
}

// clientAddress is for handlers that parse RemoteAddr. It is from a range kept for documentation.
const clientAddress = "192.0.2.1:49152"

type transport struct {
	sim   *env.Env
	serve func(*process.Process, http.ResponseWriter, *http.Request) error
}

func (t *transport) RoundTrip(sent *http.Request) (*http.Response, error) {
	received, err := receive(sent)
	if err != nil {
		return nil, err
	}
	if t.serve == nil {
		return nil, errors.New("simtest.Transport needs a function, not nil")
	}
	recorder := httptest.NewRecorder()
	err = do(sent.Context(), t.sim, "request", func(p *process.Process) error { return t.serve(p, recorder, received) })
	if err != nil {
		return nil, err
	}
	response := recorder.Result()
	response.Request = sent
	if response.ContentLength < 0 {
		response.ContentLength = int64(recorder.Body.Len())
	}
	if sent.Method == http.MethodHead {
		response.Body = http.NoBody
	}
	return response, nil
}

// receive returns the request as a server sees it. The body is read here, since
// that may block, which a process must not.
func receive(sent *http.Request) (*http.Request, error) {
	var body []byte
	if sent.Body != nil {
		var err error
		body, err = io.ReadAll(sent.Body)
		if err = errors.Join(err, sent.Body.Close()); err != nil {
			return nil, err
		}
	}
	if sent.URL == nil {
		return nil, errors.New("simtest.Transport: the request has no URL")
	}
	r := sent.Clone(sent.Context())
	if r.Body, r.ContentLength = http.NoBody, int64(len(body)); len(body) > 0 {
		r.Body = io.NopCloser(bytes.NewReader(body))
	}
	r.Method, r.Host, r.RequestURI = cmp.Or(r.Method, http.MethodGet), cmp.Or(r.Host, r.URL.Host), r.URL.RequestURI()
	r.RemoteAddr = cmp.Or(r.RemoteAddr, clientAddress)
	return r, nil
}
