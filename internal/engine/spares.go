package engine

// Spares keeps the idle goroutines of one simulation for the next, which saves
// making them and growing their stacks. It serves one simulation at a time. A
// nil *Spares keeps nothing.
type Spares struct{ kept Idle }

// Idle is goroutines that have nothing of a model left on them.
type Idle interface {
	// End is called by a root, and returns when they are gone.
	End()
}

// Take returns what was kept, or nil.
func (s *Spares) Take() (kept Idle) {
	if s != nil {
		kept, s.kept = s.kept, nil
	}
	return kept
}

// Keep has s look after idle. It must be empty.
func (s *Spares) Keep(idle Idle) { s.kept = idle }

// Close ends what was kept.
func (s *Spares) Close() {
	if kept := s.Take(); kept != nil {
		Drive(kept.End)
	}
}
