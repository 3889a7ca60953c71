package stats

// Counter adds up what happens, such as parts made or money spent. Unlike a
// variable, it starts over after a warm-up. The zero Counter is ready to use
// and never resets.
type Counter struct {
	epoch epoch
	total float64
}

// NewCounter returns a Counter that goes back to 0 whenever c's statistics are
// reset. With a nil clock it never does.
func NewCounter(c Clock) *Counter {
	e, _ := newEpoch(c)
	return &Counter{epoch: e}
}

// Add raises the total by n.
func (c *Counter) Add(n float64) {
	if c.epoch.renew(c.epoch.window()) {
		c.total = 0
	}
	c.total += n
}

// Total returns the sum of all that was added since the last reset.
func (c *Counter) Total() float64 {
	if c.epoch.over() {
		return 0
	}
	return c.total
}
