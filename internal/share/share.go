// Package share divides a rate among jobs by their weights, with a cap on what
// one job gets, and tells when each is done. It is the arithmetic under
// resource.Shared, and knows nothing of processes.
//
// No step visits all jobs. Jobs of one weight form a class, and advance alike.
// The classes that are below the cap form one tier, and those that are at it
// another. A tier has a clock that runs as fast as its jobs are served, so the
// reading at which a job ends is fixed until its class changes tiers.
package share

// Server is a rate and the jobs that share it. Call Init first, and Advance
// before any change.
type Server[T any] struct {
	rate, cap    float64
	now          float64
	free, capped tier[T]
	classes      map[float64]*class[T] // by weight
	spare        []*class[T]
	done         heap[*Job[T]] // all have the same key, so they leave in order of arrival
	arrivals     int64
}

// Job is a piece of work. Its owner sets Value.
type Job[T any] struct {
	Value T
	class *class[T]
	node  node[*Job[T]] // keyed by what its class will have been served at its end
}

// Init sets the rate, and the most that one job gets of it, which may be +Inf.
func (s *Server[T]) Init(rate, limit float64) {
	s.rate, s.cap, s.classes = rate, limit, map[float64]*class[T]{}
	s.capped.capped = true
}

// Rate returns the rate on offer.
func (s *Server[T]) Rate() float64 { return s.rate }

// SetRate changes the rate on offer.
func (s *Server[T]) SetRate(rate float64) {
	s.rate = rate
	s.balance()
}

// Used returns how much of the rate the jobs take.
func (s *Server[T]) Used() float64 {
	if s.free.jobs != 0 {
		return s.rate
	}
	return s.cappedRate(s.capped.jobs)
}

// Add begins to serve j.
func (s *Server[T]) Add(j *Job[T], work, weight float64) {
	s.arrivals++
	j.node.value, j.node.order = j, s.arrivals
	if work == 0 {
		s.markDone(j)
		return
	}
	c := s.classOf(weight)
	j.class, j.node.key = c, c.served().plus(work)
	c.jobs.push(&j.node)
	c.tier.count(c, 1)
	c.tier.reorder(c)
	s.balance()
}

// Remove takes j out, whether it is done or not, and returns the work that is left.
func (s *Server[T]) Remove(j *Job[T]) (left float64) {
	if j.class == nil {
		s.done.remove(&j.node)
		return 0
	}
	left = s.Left(j, s.now)
	s.leaveClass(j)
	s.balance()
	return left
}

// Left returns the work that is left of j. It needs no Advance, which would
// change the rounding of what follows.
func (s *Server[T]) Left(j *Job[T], now float64) float64 {
	c := j.class
	if c == nil {
		return 0
	}
	return max(0, j.node.key.minus(c.served().plus(float64(c.pace()*c.tier.speed*(now-s.now)))))
}

// Done returns the earliest arrival among the jobs that are done, or nil.
func (s *Server[T]) Done() *Job[T] {
	if len(s.done) == 0 {
		return nil
	}
	return s.done[0].value
}

// Next returns when a job will be done if nothing changes, or +Inf.
func (s *Server[T]) Next() float64 {
	if len(s.done) != 0 {
		return s.now
	}
	return s.now + min(s.free.untilNext(), s.capped.untilNext())
}

// Advance serves the jobs up to now, which may not be after Next by more than
// rounding. Those that would end by the time limit are done.
func (s *Server[T]) Advance(now, limit float64) {
	before := len(s.done)
	for _, t := range [...]*tier[T]{&s.free, &s.capped} {
		for s.now+t.untilNext() <= limit {
			j := t.byEnd[0].value.jobs[0].value
			s.leaveClass(j)
			s.markDone(j)
		}
		if t.jobs != 0 {
			t.clock = t.clock.plus(float64(t.speed * (now - s.now)))
		}
	}
	if s.now = now; len(s.done) != before {
		s.balance()
	}
}

func (s *Server[T]) markDone(j *Job[T]) {
	j.node.key = wide{}
	s.done.push(&j.node)
}

func (s *Server[T]) classOf(weight float64) *class[T] {
	c := s.classes[weight]
	if c != nil {
		return c
	}
	if last := len(s.spare) - 1; last >= 0 {
		c, s.spare = s.spare[last], s.spare[:last]
	} else {
		c = new(class[T])
		c.byEnd.value, c.byWeight.value = c, c
	}
	c.weight, c.before, s.classes[weight] = weight, wide{}, c
	// The heaviest classes are the capped ones, and balance relies on that.
	if lightest := s.capped.nearestToCap(); lightest != nil && weight > lightest.weight {
		s.capped.add(c)
	} else {
		s.free.add(c)
	}
	return c
}

func (s *Server[T]) leaveClass(j *Job[T]) {
	c := j.class
	j.class = nil
	c.jobs.remove(&j.node)
	if c.tier.count(c, -1); len(c.jobs) != 0 {
		c.tier.reorder(c)
		return
	}
	c.tier.remove(c)
	delete(s.classes, c.weight)
	s.spare = append(s.spare, c)
}

// balance moves classes across the cap until each is on its side, and sets the
// speeds. It goes first one way and then the other, so rounding cannot make it loop.
func (s *Server[T]) balance() {
	for c := s.capped.nearestToCap(); c != nil; c = s.capped.nearestToCap() {
		rest := s.rate - s.cappedRate(s.capped.jobs-len(c.jobs))
		if rest*(c.weight/s.free.weight.plus(c.total()).high) >= s.cap {
			break
		}
		s.capped.remove(c)
		s.free.add(c)
	}
	for c := s.free.nearestToCap(); c != nil && c.weight*s.freeSpeed() > s.cap; c = s.free.nearestToCap() {
		s.free.remove(c)
		s.capped.add(c)
	}
	s.free.speed, s.capped.speed = s.freeSpeed(), s.cap
}

// freeSpeed is the rate for each unit of weight below the cap.
func (s *Server[T]) freeSpeed() float64 {
	if s.free.jobs == 0 {
		return 0
	}
	return max(0, s.rate-s.cappedRate(s.capped.jobs)) / s.free.weight.high
}

func (s *Server[T]) cappedRate(jobs int) float64 {
	if jobs == 0 {
		return 0 // the cap may be +Inf
	}
	return float64(float64(jobs) * s.cap)
}
