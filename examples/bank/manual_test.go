package main

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/internal/manual"
)

func TestManualShowsTheRealOutput(t *testing.T) {
	page, err := manual.Read("../../docs/experiments.md")
	if err != nil {
		t.Fatal(err)
	}
	commands := page.Commands("./examples/bank")
	if len(commands) == 0 {
		t.Fatal("the page does not run the bank")
	}
	for _, command := range commands {
		var got strings.Builder
		cli.Run(t.Context(), model, command.Args, &got, &got)
		if diff := cmp.Diff(strings.TrimSpace(command.Output), strings.TrimSpace(got.String())); diff != "" {
			t.Error(diff)
		}
	}
}
