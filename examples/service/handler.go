package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"time"

	"github.com/batonsim/baton/env"
)

const maxBodyBytes = 4096

type model func(context.Context, question) (answer, error)

type service struct {
	model   model
	slots   chan struct{} // holds a token for each running simulation
	timeout time.Duration
}

func newHandler(m model, workers int, timeout time.Duration) http.Handler {
	mux := http.NewServeMux()
	mux.Handle("POST /simulate", service{model: m, slots: make(chan struct{}, workers), timeout: timeout})
	return mux
}

func (s service) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBodyBytes))
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		refuse(w, http.StatusRequestEntityTooLarge, "the body is larger than %d bytes", maxBodyBytes)
		return
	} else if err != nil {
		refuse(w, http.StatusBadRequest, "the body could not be read: %v", err)
		return
	}
	q, err := parse(body)
	if err != nil {
		refuse(w, http.StatusBadRequest, "the body is not a question in JSON: %v", err)
		return
	}
	if err := q.check(); err != nil {
		refuse(w, http.StatusUnprocessableEntity, "%v", err)
		return
	}

	// Taken only now, so that a slow client cannot occupy a slot.
	select {
	case s.slots <- struct{}{}:
		defer func() { <-s.slots }()
		s.answer(r.Context(), w, q)
	default:
		w.Header().Set("Retry-After", "1")
		refuse(w, http.StatusTooManyRequests, "all %d workers are busy", cap(s.slots))
	}
}

func parse(body []byte) (question, error) {
	q := defaultQuestion()
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&q)
	wrongType, isWrongType := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case errors.Is(err, io.EOF):
		return q, errors.New("it is empty")
	case isWrongType && wrongType.Field == "":
		return q, errors.New("it must be an object")
	case isWrongType:
		return q, fmt.Errorf("%s cannot be this %s", wrongType.Field, wrongType.Value)
	case err == nil && len(bytes.TrimSpace(body[decoder.InputOffset():])) != 0:
		return q, errors.New("something follows the object")
	}
	return q, err
}

// answer runs the model under ctx, which ends if the client goes away.
func (s service) answer(ctx context.Context, w http.ResponseWriter, q question) {
	ctx, cancel := context.WithTimeout(ctx, s.timeout)
	defer cancel()
	result, err := s.model(ctx, q)
	failure, _ := errors.AsType[*env.Error](err)
	switch {
	case err == nil:
		reply(w, http.StatusOK, result)
	case failure != nil && errors.Is(err, env.ErrLimit):
		refuse(w, http.StatusUnprocessableEntity,
			"the model is too large: by time %.6g too many callers had piled up; add servers, set a patience or lower until", failure.Time)
	case errors.Is(err, context.DeadlineExceeded):
		refuse(w, http.StatusServiceUnavailable, "the simulation took longer than %v; lower until", s.timeout)
	case errors.Is(err, context.Canceled):
		refuse(w, http.StatusServiceUnavailable, "the request was canceled")
	default:
		// File names and stacks are for the log, not for the client.
		slog.Error("a simulation failed", "error", err)
		refuse(w, http.StatusInternalServerError, "the simulation failed")
	}
}

func refuse(w http.ResponseWriter, status int, format string, args ...any) {
	reply(w, status, map[string]string{"error": fmt.Sprintf(format, args...)})
}

func reply(w http.ResponseWriter, status int, body any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	if err := json.NewEncoder(w).Encode(body); err != nil {
		slog.Warn("a reply was not sent", "error", err)
	}
}
