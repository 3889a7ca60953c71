package main

import (
	"io"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/internal/simtest"
)

func TestTheStudyShowsTheRealOutput(t *testing.T) {
	simtest.SkipIfShort(t)
	page, err := os.ReadFile("../../docs/study.md")
	if err != nil {
		t.Fatal(err)
	}
	blocks := strings.Split(strings.ReplaceAll(string(page), "\r\n", "\n"), "```console\n$ go run ./examples/inventory ")[1:]
	if len(blocks) == 0 {
		t.Fatal("the page has no console block")
	}
	for _, block := range blocks {
		block, _, _ = strings.Cut(block, "```")
		args, shown, _ := strings.Cut(block, "\n")
		var got strings.Builder
		cli.Run(t.Context(), model, strings.Fields(strings.ReplaceAll(args, "'", "")), &got, io.Discard)
		pattern := strings.ReplaceAll(regexp.QuoteMeta(shown), `\.\.\.`+"\n", "(.*\n)+")
		if !regexp.MustCompile("^" + pattern + "$").MatchString(got.String()) {
			t.Errorf("%s prints:\n%s", args, &got)
		}
	}
}
