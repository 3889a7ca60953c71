package main

import (
	"math"
	"testing"
)

func TestTheModelAgreesWithErlangC(t *testing.T) {
	got, err := simulate(t.Context(), question{Servers: 3, ArrivalRate: 2, ServiceRate: 1, Until: 30_000})
	if err != nil || math.Abs(got.Wait-4.0/9) > 0.05 || math.Abs(got.Utilization-2.0/3) > 0.02 || got.Reneged != 0 {
		t.Errorf("got %+v, %v; want a wait near 4/9 and a utilization near 2/3", got, err)
	}
}

func TestWithoutPatienceTheModelAgreesWithErlangB(t *testing.T) {
	got, err := simulate(t.Context(), question{Servers: 3, ArrivalRate: 2, ServiceRate: 1, Patience: new(0.0), Until: 10_000})
	if lost := float64(got.Reneged) / float64(got.Reneged+got.Served); err != nil || math.Abs(lost-4.0/19) > 0.02 {
		t.Errorf("got %+v, %v; want near 4/19 of the callers lost", got, err)
	}
}
