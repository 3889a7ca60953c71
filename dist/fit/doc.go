// Package fit finds the distributions and arrival rates that describe recorded
// data, and says when none does. The command "baton fit" applies it to a file.
//
// [Values] fits a sample, such as lengths of service. [Arrivals] turns the times
// of arrivals into a table for dist.Arrivals, and tests whether they are Poisson.
// Both put what could mislead into notes: show them to the user. The same data
// always gives the same result.
package fit
