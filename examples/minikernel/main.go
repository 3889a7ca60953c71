// Minikernel is a whole process-oriented simulator, and a small bank that runs
// on it. It imports nothing of Baton, yet prints what Baton would.
//
// Every process is a goroutine, but only the one that holds the baton runs. The
// scheduler hands the baton to whoever is due next, and waits to get it back.
package main

import (
	"fmt"
	"io"
	"os"
	"slices"
)

// Sim is the clock and the scheduler.
type Sim struct {
	now   float64
	queue []*Process    // those who are due, the earliest first
	back  chan struct{} // on which the baton comes back
}

// Process is a function that can wait for simulated time to pass.
type Process struct {
	sim  *Sim
	due  float64
	turn chan struct{} // on which it gets the baton
}

// Run is the scheduler. Time does not flow; it jumps to whatever is next.
func (s *Sim) Run() {
	for len(s.queue) > 0 {
		p := s.queue[0]
		s.queue, s.now = s.queue[1:], p.due
		p.turn <- struct{}{}
		<-s.back
	}
}

// Start has body run as a process, once those who are due now have had their turns.
func (s *Sim) Start(body func(p *Process)) {
	p := &Process{sim: s, turn: make(chan struct{})}
	p.schedule(0)
	go func() {
		<-p.turn
		body(p)
		s.back <- struct{}{}
	}()
}

// schedule makes p due after a delay, in place of any earlier plan. It goes
// behind the others of that time, so ties are first come, first served.
func (p *Process) schedule(delay float64) {
	s := p.sim
	s.queue = without(s.queue, p)
	p.due = s.now + delay
	place := len(s.queue)
	for place > 0 && s.queue[place-1].due > p.due {
		place--
	}
	s.queue = slices.Insert(s.queue, place, p)
}

// suspend gives the baton back, and returns when p has it again.
func (p *Process) suspend() {
	p.sim.back <- struct{}{}
	<-p.turn
}

// Hold lets time pass.
func (p *Process) Hold(duration float64) {
	p.schedule(duration)
	p.suspend()
}

// Resource is a number of servers with one line. It needs no lock, because
// nobody runs without the baton.
type Resource struct {
	free int
	line []*Process
}

// Request waits for a server, and reports false if the timeout comes first.
func (r *Resource) Request(p *Process, timeout float64) bool {
	r.line = append(r.line, p)
	p.schedule(timeout)
	r.serve()
	p.suspend()
	if slices.Contains(r.line, p) { // nobody served it, so the timeout woke it
		r.line = without(r.line, p)
		return false
	}
	return true
}

// Release gives a server back.
func (r *Resource) Release() {
	r.free++
	r.serve()
}

// serve gives the free servers to the head of the line. They are theirs at
// once, before they run, so nobody can slip in between.
func (r *Resource) serve() {
	for r.free > 0 && len(r.line) > 0 {
		p := r.line[0]
		r.line, r.free = r.line[1:], r.free-1
		p.schedule(0) // which replaces its timeout
	}
}

func without(processes []*Process, p *Process) []*Process {
	return slices.DeleteFunc(processes, func(other *Process) bool { return other == p })
}

// The simulator ends here, and the model begins.

type customer struct {
	name                       string
	arrival, patience, service float64
}

func bank(out io.Writer, tellers int, customers []customer) {
	sim := &Sim{back: make(chan struct{})}
	counter := &Resource{free: tellers}
	for _, c := range customers {
		log := func(what string) { fmt.Fprintf(out, "%4.1f %s %s\n", sim.now, c.name, what) }
		sim.Start(func(p *Process) {
			p.Hold(c.arrival)
			log("arrives")
			if !counter.Request(p, c.patience) {
				log("gives up")
				return
			}
			log("is served")
			p.Hold(c.service)
			counter.Release()
			log("leaves")
		})
	}
	sim.Run()
}

func run(out io.Writer) {
	bank(out, 1, []customer{
		{name: "A", arrival: 0, patience: 5, service: 4},
		{name: "B", arrival: 1, patience: 5, service: 3},
		{name: "C", arrival: 2, patience: 3, service: 2},
		{name: "D", arrival: 3, patience: 9, service: 1},
	})
}

func main() { run(os.Stdout) }
