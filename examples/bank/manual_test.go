package main

import (
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/cli"
)

func TestManualShowsTheRealOutput(t *testing.T) {
	page, err := os.ReadFile("../../docs/experiments.md")
	if err != nil {
		t.Fatal(err)
	}
	_, block, found := strings.Cut(strings.ReplaceAll(string(page), "\r\n", "\n"), "```console\n")
	if !found {
		t.Fatal("the page has no console block")
	}
	block, _, _ = strings.Cut(block, "```")
	command, want, _ := strings.Cut(block, "\n")
	var got strings.Builder
	cli.Run(t.Context(), model, strings.Fields(strings.TrimPrefix(command, "$ go run ./examples/bank")), &got, &got)
	if diff := cmp.Diff(want, got.String()); diff != "" {
		t.Error(diff)
	}
}
