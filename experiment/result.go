package experiment

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
)

// Result is what one replication measured. It travels as JSON without losing a bit.
type Result struct {
	metrics    metricList
	histograms []Histogram
	added      additions
}

// additions are the parts of a result that came with format version 2.
type additions struct {
	Notes    []string  `json:"notes,omitempty"`
	Backlogs []backlog `json:"backlogs,omitempty"`
	Trends   []trend   `json:"trends,omitempty"`
	Profiles []course  `json:"profiles,omitempty"`
	Cycles   []float64 `json:"cycles,omitempty"` // only of a pilot replication, which no results file holds
}

// version returns the lowest format version that holds r.
func (r Result) version() int {
	if data, _ := json.Marshal(r.added); string(data) == "{}" { // a Result holds no infinities
		return 1
	}
	return 2
}

type resultJSON struct {
	Metrics    *metricList `json:"metrics"`
	Histograms []Histogram `json:"histograms,omitempty"`
	additions
}

// MarshalJSON writes the metrics and histograms as in a results file.
func (r Result) MarshalJSON() ([]byte, error) { return json.Marshal(r.wire()) }

// UnmarshalJSON is the inverse of [Result.MarshalJSON].
func (r *Result) UnmarshalJSON(data []byte) (err error) {
	var j resultJSON
	if err = json.Unmarshal(data, &j); err == nil {
		*r, err = j.result()
	}
	return err
}

func (r Result) wire() resultJSON { return resultJSON{&r.metrics, r.histograms, r.added} }

func (j resultJSON) result() (Result, error) {
	if j.Metrics == nil {
		return Result{}, errors.New("a result needs metrics")
	}
	return Result{*j.Metrics, j.Histograms, j.additions}, nil
}

// equal leaves out the additions, which a result of version 1 lacks.
func (r Result) equal(other Result) bool {
	r.added, other.added = additions{}, additions{}
	a, _ := r.MarshalJSON() // a Result holds no infinities
	b, _ := other.MarshalJSON()
	return bytes.Equal(a, b)
}

// metricList is in JSON an object in the model's order, with null for NaN.
type metricList []named[float64]

func (l metricList) MarshalJSON() ([]byte, error) {
	return marshalObject(l, func(m named[float64]) (string, any) { return m.name, orNil(m.value) })
}

func (l *metricList) UnmarshalJSON(data []byte) error {
	return unmarshalObject(data, func(name string, value *float64) error {
		if math.Abs(orNaN(value)) > maxMetric {
			return fmt.Errorf("metric %q is out of range", name)
		}
		*l = append(*l, named[float64]{name, orNaN(value)})
		return nil
	})
}
