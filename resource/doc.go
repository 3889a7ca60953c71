// Package resource provides things that processes take turns at: clerks,
// machines, beds, and with [Container], fuel.
//
// A [Resource] is a counter with a line in front of it. A request is served if
// it fits and nobody is ahead of it; otherwise it waits, by priority (lower
// first) and then by arrival.
//
//	clerks := resource.New(sim, "clerks", 3)
//
//	if err := clerks.Request(p, process.Timeout(10)); err != nil {
//		return err // gave up
//	}
//	defer clerks.Release(p)
//	return p.Hold(8)
//
// Options bound the line ([QueueSize]), let urgent requests evict holders
// ([Preemptive]), and vary the capacity by shifts ([CapacitySchedule]). A
// [Group] chooses among resources, and [Interleave] passes through a chain of
// them. What a process still holds when it ends is released. A [Shared] serves
// all its jobs at once, and divides its rate among them.
package resource
