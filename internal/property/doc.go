// Package property tests the kernel's packages together: random models against
// invariants and against other ways to run them, queues against their
// formulas, and allocation counts.
package property
