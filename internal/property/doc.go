// Package property tests the kernel's packages together: random models against
// invariants, queues against their formulas, and allocation counts.
package property
