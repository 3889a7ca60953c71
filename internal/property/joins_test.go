package property_test

import (
	"errors"
	"slices"

	"github.com/batonsim/baton/process"
)

var errChild = errors.New("the child failed")

// child is a process for the actors to join.
type child struct {
	*process.Process
	result error
}

// spawn starts a child, and a guardian that is sure to hear how it ends, so
// that no failure may end the run. On hearing, the guardian steers an actor,
// which may be one that joins the same child.
func (m *model) spawn(s step) {
	c := &child{result: []error{nil, errChild, errChild, process.ErrTimeout}[s.Value]}
	process.Start(m.sim, "guardian", func(p *process.Process) error {
		err := process.Join(p, c.Process)
		m.expect(errors.Is(err, c.result), "Join returned %v for %s, which returned %v", err, c.Process, c.result)
		s.Op = []string{"cancel", "throw", "activate", "interrupt", "priority"}[s.Priority+2]
		return m.steer(s)
	})
	c.Process = process.Start(m.sim, "child", func(p *process.Process) error {
		_ = p.Hold(float64(max(s.Timeout, 0))) // nothing steers a child
		return c.result
	})
	m.children = append(m.children, c)
}

func (a *actor) join(s step) error {
	var others []*process.Process
	for _, c := range a.children[max(0, len(a.children)-s.Value-1):] {
		others = append(others, c.Process)
	}
	if target := a.target(s); target != a && (s.Object == 1 || others == nil) {
		others = append(others, target.Process)
	}
	if others == nil {
		return nil
	}

	var err error
	ended := others
	switch s.Op {
	case "join":
		ended = others[len(others)-1:]
		err = process.Join(a.Process, ended[0], s.waiting()...)
	case "joinall":
		err = process.JoinAll(a.Process, others, s.waiting()...)
	default:
		n := 1 + s.Target%len(others)
		ended, err = process.JoinFirst(a.Process, n, others, s.waiting()...)
		a.note("joined", ended)
		a.expect(err != nil || len(ended) == n, "JoinFirst of %d returned %v", n, ended)
	}
	if err == nil {
		for _, p := range ended {
			failed := slices.ContainsFunc(a.children, func(c *child) bool { return c.Process == p && c.result != nil })
			a.expect(p.Done() && !failed, "%s returned nil, but %s is %v and failed: %v", s.Op, p, p.Status(), failed)
		}
	}
	return err
}
