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
	if p.live == nil {
		return p.checkSteerable("Attach")
	}
	p.live.holdings = append(p.live.holdings, h)
	return nil
}

// Detach undoes [Process.Attach], and does nothing if h is not attached.
func (p *Process) Detach(h Holding) {
	if a := p.live; a != nil {
		for i := len(a.holdings) - 1; i >= 0; i-- { // most often it is the last
			if a.holdings[i] == h {
				a.detach(i)
				return
			}
		}
	}
}

func (a *activation) detach(i int) {
	last := len(a.holdings) - 1
	if i < last {
		copy(a.holdings[i:], a.holdings[i+1:])
	}
	a.holdings[last] = nil
	a.holdings = a.holdings[:last]
}
