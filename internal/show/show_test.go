package show_test

import (
	"errors"
	"testing"
	"time"

	"github.com/batonsim/baton/internal/show"
)

func TestValueIsShortAndHasNoAddress(t *testing.T) {
	type part struct {
		name string
		next *part
	}
	loop := &part{name: "a"}
	loop.next = loop
	for want, value := range map[string]any{
		"1.5":                   1.5,
		"nil":                   (*part)(nil),
		"{a ...}":               loop,
		"1s":                    time.Second,
		"broken":                errors.New("broken"),
		"chan int":              make(chan int),
		"[0 0 0 0 0 0 0 0 ...]": make([]int, 1000),
	} {
		if got := show.Value(value); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
