// Package interrupt provides two ways to break in on a process.
//
// [Throw] is a tap on one shoulder. Whatever call the target is blocked in
// returns an [*Error], and the target decides what to do about it.
//
//	var breakdown *interrupt.Error
//	if err := p.Hold(left); errors.As(err, &breakdown) {
//		left = breakdown.Remaining
//	}
//
// A [Signal] is an announcement. [Send] reaches every process that has called
// [Trap] for it and is in a hold or in [Wait]: that call is cut short, the
// process runs its handler, and then goes on with its next step.
//
// To freeze a process and let it go on later as if nothing had happened, use
// its own Interrupt and Resume methods.
package interrupt
