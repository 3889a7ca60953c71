package staff

import (
	"fmt"

	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/process"
)

// Option configures [New]. The zero Option does nothing.
type Option struct {
	fewestSkills, hasShiftEnd bool
	shiftEnd                  ShiftEnd
}

// FewestSkills gives a request the idle member with the fewest skills, which
// keeps the versatile free. Among equals, and without this option, it gets the
// one who has been idle longest.
func FewestSkills() Option { return Option{fewestSkills: true} }

// ShiftEnd says what becomes of a job that outlasts its member's shift.
type ShiftEnd uint8

// The rules for the end of a shift.
const (
	Overtime ShiftEnd = iota // the member finishes it
	HandOver                 // its process stops until another member takes it over
	Drop                     // its process's call returns a [*DroppedError]
)

// AtShiftEnd sets the rule for the end of a shift. The default is [Overtime].
// A job that ends at that very instant is allowed to.
func AtShiftEnd(rule ShiftEnd) Option { return Option{hasShiftEnd: true, shiftEnd: rule} }

func (pool *Pool) apply(o Option) error {
	pool.fewestSkills = pool.fewestSkills || o.fewestSkills
	if o.shiftEnd > Drop {
		return fmt.Errorf("unknown rule %d for the end of a shift: choose Overtime, HandOver or Drop", o.shiftEnd)
	}
	if o.hasShiftEnd {
		pool.shiftEnd = o.shiftEnd
	}
	return nil
}

// Prefer has a request take the member of that name if they are idle and have
// the skill. It does not wait for them while another is idle. The empty name
// prefers nobody, and an unknown one is a model error.
func Prefer(name string) process.Option { return process.Option(option.Text(option.Prefer, name)) }
