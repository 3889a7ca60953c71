package experiment

import (
	"context"
	"errors"
	"os"
	"slices"
	"sync"
)

// maxLoaded bounds what one [Once] keeps in a program that runs for long.
const maxLoaded = 1000

// Once returns a function that calls load once for each combination of the
// parameters that load reads, and from then on returns that value. It suits an
// input file: all replications share the value, so none may change it.
//
// An error is not kept, and a value is loaded again when the size or the time
// of a [File] that it came from has changed. Calls of load do not overlap, and
// get the [Replication.Context] of the one that came first.
func Once[T any](load func(ctx context.Context, v Values) (T, error)) func(v Values) (T, error) {
	var mu sync.Mutex
	var kept []loaded[T]
	return func(v Values) (value T, err error) {
		if load == nil || v == nil {
			return value, errors.New("experiment.Once needs a function and values, not nil")
		}
		mu.Lock()
		defer mu.Unlock()
		if i := slices.IndexFunc(kept, func(l loaded[T]) bool { return l.from.agree(v) }); i >= 0 {
			if kept[i].from.filesUnchanged() {
				return kept[i].value, nil
			}
			kept = slices.Delete(kept, i, i+1)
		}
		from := &valuesRead{source: v, files: map[string]fileState{}}
		if value, err = load(contextOf(v), from); err != nil {
			if len(from.files) > 0 {
				err = markedError{ErrInput, err}
			}
			return value, err
		}
		from.source = nil // it would keep a whole simulation in memory
		if len(kept) == maxLoaded {
			kept = slices.Delete(kept, 0, 1)
		}
		kept = append(kept, loaded[T]{from, value})
		return value, nil
	}
}

func contextOf(v Values) context.Context {
	switch v := v.(type) {
	case *Replication:
		return v.Context()
	case *valuesRead: // one load calls another
		return contextOf(v.source)
	}
	return context.Background()
}

type loaded[T any] struct {
	from  *valuesRead
	value T
}

// valuesRead passes values on, and notes which were asked for.
type valuesRead struct {
	source Values
	params []*declaration
	values []string
	files  map[string]fileState // by path, from before they were read
}

func (r *valuesRead) value(d *declaration) string {
	i := slices.Index(r.params, d)
	if i >= 0 {
		return r.values[i]
	}
	if r.source == nil {
		return "" // the Values were kept beyond the call of load
	}
	value := r.source.value(d)
	r.params, r.values = append(r.params, d), append(r.values, value)
	if d != nil && d.file && value != "" {
		r.files[value] = stateOf(value)
	}
	return value
}

// agree asks in the order in which load did, and so for nothing that load would not.
func (r *valuesRead) agree(v Values) bool {
	for i, d := range r.params {
		if v.value(d) != r.values[i] {
			return false
		}
	}
	return true
}

func (r *valuesRead) filesUnchanged() bool {
	for path, state := range r.files {
		if stateOf(path) != state {
			return false
		}
	}
	return true
}

type fileState struct{ size, modified int64 }

// stateOf is zero for a pipe, which can be read only once.
func stateOf(path string) fileState {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return fileState{}
	}
	return fileState{info.Size(), info.ModTime().UnixNano()}
}
