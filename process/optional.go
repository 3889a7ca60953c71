package process

import (
	"fmt"
	"iter"

	"github.com/batonsim/baton/internal/seal"
)

// The methods that a Case of the library's may have besides.

// revocable is a case that gives back what it granted if its process has lost a
// claim for good before it could run. The call returns that loss instead, and
// a call that fails must leave its caller nothing.
type revocable interface {
	Revoke(p *Process)
}

// listed is a case that knows whether it stands in its line. One that a Select
// names twice must enter only once.
type listed interface {
	Listed(seal.Key) bool
}

// working is a case that does work for its process, and so stops with it as a
// hold does. SetStopped must not end any call.
type working interface {
	SetStopped(_ seal.Key, stopped bool)
}

// heldInCommon is an obstacle whose holders many others wait for too. It yields
// them by what they hold, so that the search goes through each set only once.
type heldInCommon interface {
	HolderSets(seal.Key) iter.Seq2[fmt.Stringer, iter.Seq[*Process]]
}
