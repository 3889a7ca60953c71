// Package nan lets a NaN say where it came from.
//
// A distribution with a bad parameter can only return a number, and the call
// that receives that number sees nothing else. So the NaN carries a reason in
// its payload bits, and the receiver adds [Explain] to its error. Most
// processors keep the payload through arithmetic; where one does not, only the
// explanation is lost.
package nan

import "math"

// Reason is a cause from the fixed table in reasons.go.
type Reason uint8

const (
	// marked is a quiet NaN whose payload begins with a pattern that neither
	// the hardware nor math.NaN produces.
	marked     = 0x7FF8_BA70_0000_0000
	reasonBits = 0xFF
	signBit    = 1 << 63
)

// UnmadeBits is Because(Unmade) as a constant, which keeps a sampler small enough to be inlined.
const UnmadeBits = marked | uint64(Unmade)

// Because returns a NaN that carries the reason.
func Because(reason Reason) float64 {
	return math.Float64frombits(marked | uint64(reason))
}

// ReasonOf returns the reason that x carries, if it was made by [Because].
func ReasonOf(x float64) (Reason, bool) {
	bits := math.Float64bits(x)
	return Reason(bits & reasonBits), bits&^(signBit|reasonBits) == marked
}

// Explain returns the text of the reason that x carries, or "" if it has none.
func Explain(x float64) string {
	if reason, ok := ReasonOf(x); ok {
		return reason.String()
	}
	return ""
}

// String returns the reason's text, or "" if it is not in the table.
func (r Reason) String() string {
	if r >= reasonCount {
		return ""
	}
	return texts[r]
}
