package experiment

import (
	"cmp"
	"encoding/json"
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Estimate is the mean of a metric over the replications, with its
// confidence interval by Student's t.
type Estimate struct {
	// Mean is NaN if no replication had a value. In JSON it is then null.
	Mean float64
	// Low and High are NaN with fewer than two values. In JSON they are then absent.
	Low, High float64
	// Missing is the number of replications that had no value and were left out.
	Missing int
}

const usualConfidence = 0.95

func (p *plan) confidence() float64 { return cmp.Or(p.Confidence, usualConfidence) }

// estimate summarizes values, of which the missing ones are NaN.
func (p *plan) estimate(values []float64) Estimate {
	e := Estimate{Mean: math.NaN(), Low: math.NaN(), High: math.NaN()}
	// Welford's method returns equal values exactly. The conversion keeps the
	// compiler from fusing operations on some processors only.
	var n, mean, squares float64
	for _, x := range values {
		if math.IsNaN(x) {
			e.Missing++
			continue
		}
		n++
		before := x - mean
		mean += before / n
		squares += float64(before * (x - mean))
	}
	if n >= 1 {
		e.Mean = mean
	}
	if n >= 2 {
		t := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile((1 + p.confidence()) / 2)
		reach := float64(t * math.Sqrt(squares/(n-1)/n))
		e.Low, e.High = mean-reach, mean+reach
	}
	return e
}

type estimateJSON struct {
	Mean    *float64 `json:"mean"`
	Low     *float64 `json:"low,omitempty"`
	High    *float64 `json:"high,omitempty"`
	Missing int      `json:"missing,omitempty"`
}

// MarshalJSON writes mean, low, high and, unless it is 0, missing.
func (e Estimate) MarshalJSON() ([]byte, error) {
	return json.Marshal(estimateJSON{orNil(e.Mean), orNil(e.Low), orNil(e.High), e.Missing})
}

// UnmarshalJSON is the inverse of [Estimate.MarshalJSON].
func (e *Estimate) UnmarshalJSON(data []byte) error {
	var j estimateJSON
	err := json.Unmarshal(data, &j)
	*e = Estimate{orNaN(j.Mean), orNaN(j.Low), orNaN(j.High), j.Missing}
	return err
}

func orNil(x float64) *float64 {
	if math.IsNaN(x) {
		return nil
	}
	return &x
}

func orNaN(x *float64) float64 {
	if x == nil {
		return math.NaN()
	}
	return *x
}
