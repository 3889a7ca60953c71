// Package dist draws random numbers for a model: times between arrivals,
// lengths of service, sizes of orders.
//
// A distribution draws from the stream that it is given. Give each its own, and
// a change to one part of the model leaves the numbers of the others alone:
//
//	service := dist.Exponential(sim.Stream("service"), 8) // the mean
//	err := p.Hold(service.Sample())
//
// [Bounded] keeps a distribution within a range, [Mapped] transforms it, and
// [Weighted] chooses among values of any type.
//
// A bad parameter never panics. [Distribution.Err] names it, and every sample
// is a NaN that remembers the cause, so a hold of that length stops the run
// with an error such as "dist.Exponential needs a mean above 0". Check
// Err yourself if samples go elsewhere.
//
// Like its stream, a distribution is for one goroutine at a time.
package dist
