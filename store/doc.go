// Package store provides places where things wait: parts in a buffer, messages
// in a mailbox, people for a bus.
//
// A [Store] is a shelf between processes. Put waits for room and Get for an
// item, and no timeout or interrupt ever loses or duplicates one.
//
//	parts := store.New[Part](sim, "parts", store.Capacity(10))
//
//	err := parts.Put(p, part)  // in the producer
//	part, err := parts.Get(p)  // in the consumer
//
// A [Queue] is a list with statistics that never blocks, for models that
// activate their processes themselves. A [Batcher] gathers processes into
// groups that act as one and then separate.
package store
