package replay

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"go.uber.org/goleak"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// A trial is a file, and what reading its time and work must give.
type trial struct {
	name, file  string
	opts        Options
	times, work []float64 // checked if not nil
	note        string    // a part of the notes; none are allowed if it is empty
	err         string    // a part of the error
	option      string
}

func withColumns(opts Options) Options {
	if opts.Time == "" && opts.Values == nil {
		opts.Time = "time"
	}
	if opts.Values == nil {
		opts.Values = []Column{{Name: "work"}}
	}
	return opts
}

func runTrials(t *testing.T, trials []trial) {
	t.Helper()
	for _, c := range trials {
		t.Run(c.name, func(t *testing.T) {
			log, err := Read(strings.NewReader(c.file), withColumns(c.opts))
			if c.err != "" {
				wantError(t, err, c.err, c.option)
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(c.times, log.Times); c.times != nil && diff != "" {
				t.Errorf("times (-want +got):\n%s", diff)
			}
			if diff := cmp.Diff(c.work, log.Values["work"]); c.work != nil && diff != "" {
				t.Errorf("work (-want +got):\n%s", diff)
			}
			if notes := strings.Join(log.Notes, "\n"); !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
				t.Errorf("notes are %q, want %q", notes, c.note)
			}
		})
	}
}

func wantError(t *testing.T, err error, part, option string) {
	t.Helper()
	e, ok := errors.AsType[*Error](err)
	if !ok || !strings.Contains(e.Error(), part) || e.Option != option {
		t.Fatalf("got %v (%#v), want an *Error with %q and the option %q", err, e, part, option)
	}
}

// timesFile and workFile make a file that has the given cells in one column.
func timesFile(cells ...string) string {
	return "time\twork\n" + strings.Join(cells, "\t1\n") + "\t1\n"
}

func workFile(cells ...string) string {
	return "time\twork\n0\t" + strings.Join(cells, "\n1\t") + "\n2\t0\n"
}

func list(x ...float64) []float64 { return x }
