package resource_test

import (
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/resource"
)

type (
	P   = process.Process
	Log = simtest.Log
)

func start(sim *env.Env, name string, at float64, fn func(p *P)) *P {
	return process.Start(sim, name, func(p *P) error { fn(p); return nil }, process.At(at), process.Unnumbered())
}

// visitor requests r at a time, holds it for d, and logs how that ended.
func visitor(log *Log, r *resource.Resource, name string, at, d float64, opts ...process.Option) *P {
	return start(log.Sim, name, at, func(p *P) {
		err := r.Request(p, opts...)
		defer r.Release(p)
		if err == nil {
			err = p.Hold(d)
		}
		if err != nil {
			log.Add(name, err)
		} else {
			log.Add(name, "done")
		}
	})
}

func names(claims func(func(resource.Claim) bool)) (all []string) {
	for c := range claims {
		all = append(all, c.Process.Name())
	}
	return all
}
