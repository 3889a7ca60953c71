package process

// Holding is something that a process must give back when it ends. Implement
// it on a pointer.
type Holding interface {
	// Relinquish is called if the process ends without detaching the holding.
	Relinquish()
}

// Attach notes that a live process holds h. When it ends or is canceled, its
// holdings are relinquished in the order in which they were attached.
func (p *Process) Attach(h Holding) error {
	if p.status == Data {
		return p.forbid("Attach")
	}
	t := p.tied()
	t.holdings = append(t.holdings, h)
	return nil
}

// Detach undoes [Process.Attach], and does nothing if h is not attached.
func (p *Process) Detach(h Holding) {
	t := p.ties
	if t == nil {
		return
	}
	last := len(t.holdings) - 1
	for i := last; i >= 0; i-- {
		if t.holdings[i] == h {
			if i < last {
				copy(t.holdings[i:], t.holdings[i+1:])
			}
			t.holdings[last] = nil
			t.holdings = t.holdings[:last]
			return
		}
	}
}
