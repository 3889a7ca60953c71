package main

import (
	"slices"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/report/floor"
	"github.com/batonsim/baton/state"
)

const (
	lobby  = 0
	closed = -1 // the value of openAt while the doors are shut

	floorTime, doorTime = 2, 8 // seconds
)

// An elevator is a component: a struct that embeds its process. Its fields are
// what it knows, run is what it does, and others use it through its methods.
type elevator struct {
	*process.Process
	building
	floor, direction int
	called           []bool            // by floor
	openAt           *state.State[int] // the floor at which the doors are open
	parks            bool              // whether it returns to the lobby when idle
}

func newElevator(sim *env.Env, floors int, parks bool) *elevator {
	e := &elevator{direction: 1, called: make([]bool, floors), openAt: state.New(sim, "doors open at", closed), parks: parks}
	e.building = building(floors)
	e.Process = process.Start(sim, "elevator", e.run)
	e.draw(sim)
	floor.Move(e.Process, 0, e.shaft(lobby))
	return e
}

// await presses the button for a floor, and has the rider wait until the doors
// are open there.
func (e *elevator) await(rider *process.Process, at int) error {
	e.called[at] = true
	// Activating a moving elevator would cut its hold short.
	if e.Status() == process.Passive {
		if err := e.Activate(); err != nil {
			return err
		}
	}
	return e.openAt.Wait(rider, at)
}

func (e *elevator) run(*process.Process) error {
	for {
		if err := e.step(); err != nil {
			return err
		}
	}
}

// step keeps the direction for as long as there are calls ahead.
func (e *elevator) step() error {
	above, below := slices.Contains(e.called[e.floor+1:], true), slices.Contains(e.called[:e.floor], true)
	switch {
	case e.called[e.floor]:
		return e.stop()
	case above && (e.direction > 0 || !below):
		return e.move(+1)
	case below, e.parks && e.floor != lobby:
		return e.move(-1)
	default:
		return e.Passivate()
	}
}

func (e *elevator) move(direction int) error {
	e.direction = direction
	e.floor += direction
	floor.Move(e.Process, floorTime, e.shaft(e.floor-direction), e.shaft(e.floor))
	return e.Hold(floorTime)
}

func (e *elevator) stop() error {
	e.openAt.Set(e.floor)
	err := e.Hold(doorTime)
	e.openAt.Set(closed)
	e.called[e.floor] = false // only now: whoever came meanwhile walked in
	return err
}
