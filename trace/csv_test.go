package trace_test

import (
	"math"
	"strings"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/trace"
)

func TestCSVHoldsNoFormula(t *testing.T) {
	got := write(t, trace.CSV, env.Record{
		Kind: "+k", Action: "-a", Process: "=1+1", Object: "@x", Detail: `a,"b";=c`, File: "\t=f",
		Priority: -1, Level: math.Inf(-1), Capacity: math.Inf(1), Queued: math.NaN(),
	})
	const want = `1,0,'+k,'-a,'=1+1,'@x,"a,""b"";'=c",\t=f,0,,0,0,-1,0,'-inf,inf,nan` + "\n"
	if _, row, _ := strings.Cut(got, "\n"); row != want {
		t.Errorf("got  %swant %s", row, want)
	}
}
