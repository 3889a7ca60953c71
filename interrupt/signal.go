package interrupt

import (
	"errors"
	"slices"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/list"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// Signal is something that can be broadcast any number of times.
type Signal struct {
	sim       *env.Env
	name      string
	traps     list.List[*trap]
	receivers list.List[*receiving]
	serial    int64 // counts traps and receivers, which are listed by it
}

// NewSignal makes a signal.
func NewSignal(sim *env.Env, name string) *Signal { return &Signal{sim: sim, name: name} }

// Name returns the name that the signal was made with.
func (s *Signal) Name() string { return s.name }

// String returns the name.
func (s *Signal) String() string { return s.name }

func (s *Signal) nextKey() list.Key {
	s.serial++
	return list.Key{Order: s.serial}
}

// Send broadcasts signals, in order, to those who have trapped them by now. It
// does not block. They reach a process in a hold, in [Wait] or at a [Receiving];
// one that is in another line, evicted, frozen or in a batch misses them.
func Send(signals ...*Signal) error { return SendAfter(0, signals...) }

// SendAfter broadcasts signals after the duration d, to those who have trapped
// them by then.
func SendAfter(d float64, signals ...*Signal) error {
	if slices.Contains(signals, nil) {
		return errors.New("baton: a signal to send is nil")
	}
	for _, s := range signals {
		at, err := env.Kernel(s.sim, seal.Key{}).TimeAfter("signal delay", d, false)
		if err != nil {
			return err
		}
		s.sim.Emit(env.Record{Kind: env.KindSignal, Action: env.ActionSend, Object: s.name, Due: at})
		audience := s.serial
		s.sim.At(at, func() {
			if d > 0 {
				audience = s.serial
			}
			s.deliver(audience)
		})
	}
	return nil
}

// deliver reaches the traps and receivers up to the serial number audience.
func (s *Signal) deliver(audience int64) {
	for r := range s.receivers.All() {
		if r.node.Key().Order <= audience {
			r.receive()
		}
	}
	// Last first, since each one that is cut short goes ahead of the others.
	for n := s.traps.Back(); n != nil; n = n.Prev() {
		if n.Key().Order <= audience {
			n.Value.deliver()
		}
	}
}

func (s *Signal) check(p *process.Process) error {
	if s == nil {
		return p.Env().Fail(errors.New("a signal is nil"))
	}
	return process.Kernel(p, seal.Key{}).Check(s.sim, s.name)
}
