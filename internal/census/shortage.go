package census

import (
	"fmt"
	"sync"
)

// crowd is how many live processes it takes to blame them for a lack of memory.
const crowd = 1000

// Shortage is the cause with which a context ends when memory is about to run
// out. The simulations that it stops say who was in them, and the fullest is named.
type Shortage struct {
	Used, Allowed int64  // bytes
	Limit         string // who allows no more

	mu      sync.Mutex
	live    int
	fullest string
}

// Report tells of a simulation that was stopped, and the names of its live processes.
func (s *Shortage) Report(where string, names []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(names) > s.live {
		s.live, s.fullest = len(names), fmt.Sprintf("%s has %d live processes: %s", where, len(names), Commonest(names))
	}
}

// Reported is true once a simulation with a crowd has told of it.
func (s *Shortage) Reported() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.live >= crowd
}

func (s *Shortage) Error() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	text := fmt.Sprintf("stopped before memory runs out: %d MB are in use, of about %d MB that %s allows. ", s.Used>>20, s.Allowed>>20, s.Limit)
	if s.live < crowd {
		return text + "Few processes are live, so look at the size of the input, at what the model collects or stores, and at the number of -workers"
	}
	return text + "Processes pile up: " + s.fullest +
		". They arrive faster than they end: give the model more capacity or less load, or run it with an earlier -until, fewer -workers or more memory"
}
