package env

import "github.com/batonsim/baton/internal/queue"

// standby holds the entries that run after the next entry, whatever that is.
type standby struct {
	waiting []standbyTurn // for the next entry
	woken   []standbyTurn // by the last entry
	served  int           // how many of woken have had their turn
}

type standbyTurn struct {
	entry *queue.Entry
	order int64 // no longer the entry's if it was removed meanwhile
}

func (s *standby) add(e *Env, entry *queue.Entry) {
	e.queue.SetAside(entry)
	s.waiting = append(s.waiting, standbyTurn{entry, entry.Order()})
	e.queue.StopDirect()
}

func (s *standby) any() bool { return len(s.waiting) != 0 || s.served < len(s.woken) }

// wake is called just before an entry runs.
func (s *standby) wake() {
	clear(s.woken)
	s.woken, s.waiting, s.served = s.waiting, s.woken[:0], 0
}

func (s *standby) nextTurn(e *Env) *queue.Entry {
	for s.served < len(s.woken) {
		turn := s.woken[s.served]
		s.served++
		if turn.entry.Order() == turn.order {
			e.queue.Remove(turn.entry)
			return turn.entry
		}
	}
	return nil
}
