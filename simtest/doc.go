// Package simtest runs ordinary Go code, unchanged, against a model in a test:
// a client with its rate limiter, timeouts and retries, say, against a simulated server.
//
//	simtest.Run(t, func(t *testing.T, sim *env.Env) {
//		client := newProductionClient(simtest.Transport(sim, server))
//		process.Generate(sim, "user", arrivals, func(p *process.Process) error {
//			return simtest.Call(p, client.Fetch)
//		})
//		if err := sim.RunUntil(t.Context(), 3600); err != nil {
//			t.Fatal(err)
//		}
//	})
//
// [Run] makes a bubble of [testing/synctest] whose clock is the simulation's. [Call] leads
// from a process to ordinary code, and [Do] and [Transport] lead back. [Experiment] does
// what Run does for each replication.
//
// The two sides take turns: before each entry of the model, every other goroutine has
// come to rest. So one seed gives one result, if the ordinary code is deterministic
// itself. docs/real-code.md lists what is not.
package simtest
