package env

import "github.com/batonsim/baton/internal/site"

// lines finds the model's line for records. That takes a walk up the stack,
// which is most of a record's cost, so the records of one call share a look-up.
//
// The model's hooks may run within a call. They must not change the model, so
// their records come through Emit, which never shares. The methods of a case of
// the model's own do change it, so such a case ends the sharing.
type lines struct {
	site.Finder
	ofCall   *site.Location // nil between calls
	unshared bool
}

func (e *Env) wantsLines() bool {
	for _, o := range e.observers {
		if o.linesIf != nil && o.linesIf() {
			return true
		}
	}
	return false
}

// BeginCall looks up the line for EmitInCall. It holds until EndCall, which
// must come before the call returns or hands the baton on.
func (k *kernel) BeginCall(name string) {
	if !k.lines.unshared && k.env().wantsLines() {
		k.lines.ofCall = k.lines.Find(name)
	}
}

// EndCall returns the call's line, if it is known.
func (k *kernel) EndCall() (at *site.Location) {
	at, k.lines.ofCall = k.lines.ofCall, nil
	return at
}

// StopSharingLines has every later record look up its own.
func (k *kernel) StopSharingLines() { k.lines.ofCall, k.lines.unshared = nil, true }

// EmitInCall is Emit for a record that only the library makes. Its line is at
// or, for nil, that of the call.
func (k *kernel) EmitInCall(r *Record, at *site.Location) {
	if at == nil {
		at = k.lines.ofCall
	}
	k.env().emit(r, at)
}
