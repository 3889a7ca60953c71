package process

import "slices"

// pending is the news for a process that could not be given at once: it had
// not started, was running, or was in a call that had taken effect already.
type pending struct {
	deferredErr error    // what its next call returns
	throws      []*throw // to be thrown again when it has run
	handler     Func     // of a signal, to run before its call returns
	restart     func()   // activates it again once it is unwound
}

func (n *pending) any() bool {
	return n != nil && (n.deferredErr != nil || n.handler != nil || len(n.throws) != 0)
}

// addPending returns the place for something that p must not miss.
func (p *Process) addPending() *pending {
	if p.careful = true; p.live.pending == nil {
		p.live.pending = new(pending)
	}
	return p.live.pending
}

// deferErr keeps only the first error.
func (p *Process) deferErr(err error) {
	if n := p.addPending(); n.deferredErr == nil {
		n.deferredErr = err
	}
}

func (p *Process) hasDeferredErr() bool {
	return p.careful && p.live.pending != nil && p.live.pending.deferredErr != nil
}

func (p *Process) takeDeferredErr() (err error) {
	if p.hasDeferredErr() {
		n := p.live.pending
		err, n.deferredErr, p.failed = n.deferredErr, nil, true
	}
	return err
}

func (p *Process) setHandler(handler Func) {
	if handler != nil {
		p.addPending().handler = handler
	}
}

// deliverPending runs as p returns from a call with err, and may replace that.
func (p *Process) deliverPending(err error) error {
	n, c := p.live.pending, &p.live.call
	for _, t := range slices.Backward(n.throws) { // each goes ahead of the others
		t.send(true)
	}
	handler := n.handler
	n.throws, n.handler = nil, nil
	if handler == nil {
		return err
	}
	chosen := c.result.chosen // the handler may make calls of its own
	if handlerErr := handler(p); handlerErr != nil {
		err = handlerErr
	}
	c.result.chosen, p.failed, p.careful = chosen, err != nil, true
	return err
}
