package process

import (
	"math"

	"github.com/batonsim/baton/internal/history"
)

// What the records of an experiment are told.

var outcomes = [endKinds]string{finished: "finished", unfinished: "unfinished", failed: "failed", canceled: "canceled"}

// Identity returns the parts of the process's name.
func (k *kernel) Identity() history.Process {
	if k.family.unnumbered {
		return history.Process{Family: k.family.name, Number: -1}
	}
	return history.Process{Family: k.family.name, Number: k.number}
}

// LifeSoFar is for a process that is live.
func (k *kernel) LifeSoFar() history.Life {
	life := history.Life{Process: k.Identity(), Started: math.NaN(), Ended: math.NaN()}
	if k.process().hasBegun() {
		life.Started = k.live.started
	}
	return life
}

// logEnd is for a process that is live, and about to become data.
func (p *Process) logEnd(log *history.Log, result error) {
	if p.family.generator == nil {
		life := (*kernel)(p).LifeSoFar()
		life.Ended, life.Outcome = p.Now(), outcomes[classify(result)]
		log.Life(life)
	}
}
