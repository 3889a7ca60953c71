package quantity

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestEqualPartsMakeTheWhole(t *testing.T) {
	for _, whole := range []float64{1, 50, 0.7, 1e-9, 4e12, 1e20} {
		for _, parts := range []int{3, 7, 10, 500, 100_000} {
			left, taken, part := Of(whole), Sum{}, whole/float64(parts)
			for i := range parts {
				if !left.Covers(part) || !taken.Fits(part, whole) {
					t.Fatalf("%v in %d parts: part %d is refused with %v left", whole, parts, i, left.Value())
				}
				left.Add(-part)
				taken.Add(part)
			}
			if left.Covers(part) || taken.Fits(part, whole) || !taken.Near(whole) {
				t.Errorf("%v in %d parts: %v left and %v taken", whole, parts, left.Value(), taken.Value())
			}
		}
	}
}

func TestShortDecimalsReadAsWritten(t *testing.T) {
	s := Of(50)
	for tenths := 499; tenths >= 0; tenths-- {
		if s.Add(-0.1); s.Value() != float64(tenths)/10 || math.Signbit(s.Value()) {
			t.Fatalf("%v, want %d tenths", s.Value(), tenths)
		}
	}
}

func TestUndoLeavesNoDrift(t *testing.T) {
	random, s := rand.New(rand.NewPCG(1, 2)), Of(1)
	var amounts [10]float64
	for i := range 200_000 {
		x := &amounts[i%len(amounts)]
		s.Undo(*x)
		*x = random.ExpFloat64() * 1000
		s.Add(*x)
	}
	for _, x := range amounts {
		s.Undo(x)
	}
	if s.Value() != 1 || s.Fits(1+1e-9, 2) {
		t.Errorf("%+v, want exactly 1", s)
	}
}

func TestARealExcessIsNotForgiven(t *testing.T) {
	for _, c := range [][3]float64{{4e12, 1, 4e12}, {4e12 - 1, 1.25, 4e12}, {1, 1e-13, 1}, {0.5, 0.5000000001, 1}, {0, 1e-300, 0}} {
		if s := Of(c[0]); s.Fits(c[1], c[2]) {
			t.Errorf("%v and %v fit in %v", c[0], c[1], c[2])
		}
	}
}
