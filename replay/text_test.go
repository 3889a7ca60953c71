package replay

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

func TestPlainTable(t *testing.T) {
	const file = "Plans\nName;Rate;Policy;Colour\nbase\n# not yet\nfast;-1,5; lifo ;red\nName;Rate;Policy;Colour\n"
	log, err := Read(strings.NewReader(file), Options{Values: []Column{
		{Name: "name", Text: true}, {Name: "rate", Signed: true, Optional: true},
		{Name: "policy", Text: true, Optional: true}, {Name: "servers", Optional: true},
	}})
	want := &Log{
		Values: map[string][]float64{"rate": {math.NaN(), -1.5}},
		Text:   map[string][]string{"name": {"base", "fast"}, "policy": {"", "lifo"}},
		Lines:  []int{3, 5}, Unread: []string{"Colour"},
	}
	if diff := cmp.Diff(want, log, cmpopts.EquateNaNs(), cmpopts.IgnoreFields(Log{}, "Notes")); diff != "" {
		t.Errorf("error %v (-want +got):\n%s", err, diff)
	}
}

func TestTextFollowsItsRow(t *testing.T) {
	opts := Options{Time: "time", Values: []Column{{Name: "class", Text: true}}}
	log, err := Read(strings.NewReader("time,class\n2,caf\xe9\n1,007\n"), opts)
	if err != nil || !cmp.Equal(log.Text["class"], []string{"007", "café"}) {
		t.Errorf("got %v, %v", log, err)
	}
	_, err = Read(strings.NewReader("time,class\n2,\n"), opts)
	wantError(t, err, "the cell is empty", "skip")
}
