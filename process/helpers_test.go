package process_test

import (
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
)

type (
	P   = process.Process
	Log = simtest.Log
)

// start starts an unnumbered process that returns no error.
func start(sim *env.Env, name string, fn func(p *P), opts ...process.Option) *P {
	return process.Start(sim, name, func(p *P) error { fn(p); return nil }, append(opts, process.Unnumbered())...)
}

func holdFor(d float64) process.Func { return func(p *P) error { return p.Hold(d) } }
