// Package process provides the actors of a model: a customer, a machine, a ship.
//
// A process is a plain function. It runs until it makes a blocking call such
// as [Process.Hold], and the next one that is due then gets the baton. Only one
// runs at a time, so processes share data without locks.
//
//	process.Start(sim, "car", func(p *process.Process) error {
//		for {
//			if err := p.Hold(5); err != nil { // drive for 5 units of time
//				return err
//			}
//		}
//	})
//
// A blocking call returns nil or an outcome, such as [ErrTimeout]. A process
// that returns a timeout or a rejection ends as unfinished, which is counted
// and harmless. Any other error goes to those who [Join] it, or stops the run
// if nobody does.
//
// Processes steer each other with [Process.Activate], [Process.Interrupt],
// [Process.Resume] and [Process.Cancel], and each has a [Status]. [Generate]
// starts a stream of them, and [Select] waits for whichever of several things
// comes first.
//
// Everything that a process can wait for is a [Case]. Resources, stores and
// states are built on that, and so can a primitive of your own.
package process
