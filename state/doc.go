// Package state provides values that processes can wait on: a traffic light,
// a door, the floor that a lift is at.
//
// Setting a [State] wakes those whose condition it makes true, in line order.
//
//	light := state.New(sim, "light", "red")
//
//	err := light.Wait(p, "green") // in a car
//	light.Set("green")            // in the controller
//
// [Any] and [All] combine conditions on several states, of any types.
package state
