// Package event provides things that will happen once, with a value or an
// error: a parcel that arrives, a reply, an alarm.
//
// An [Event] is pending until somebody calls Succeed or Fail. It is then
// triggered, and an entry at that same time delivers it to its callbacks and
// to the processes that wait for it with process.Await.
//
//	reply := event.New[string](sim, "reply")
//	sim.After(3, func() { reply.Succeed("yes") })
//	answer, err := process.Await(p, reply)
//
// [Any], [All] and [AtLeast] make one event of several. A failure that nobody
// is waiting for when it is delivered stops the run, so no error goes unseen.
package event
