// Package cli gives a model a command line.
//
//	func main() { cli.Main(model) }
//
// The program then sets and sweeps the model's parameters, runs replications
// on all cores, and prints each metric with its confidence interval:
//
//	go run . -sweep servers=3,4,5 -replications 30
//
// Run it with -h for the parameters and all flags. Results go to standard
// output, and progress and diagnostics to standard error. The exit status is 0
// when done, 1 after a failure and 2 for wrong usage.
//
// Package experiment explains the model, and does the same work without a
// command line. [Run] is the form of [Main] for tests.
package cli
