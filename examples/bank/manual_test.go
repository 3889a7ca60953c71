package main

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/cli"
)

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

// blocks returns the code blocks of one language in the manual's page on experiments.
func blocks(t *testing.T, language string) []string {
	t.Helper()
	var found []string
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(read(t, "../../docs/experiments.md"), -1) {
		found = append(found, match[1])
	}
	if len(found) == 0 {
		t.Fatalf("the page has no %s block", language)
	}
	return found
}

func TestManualShowsTheRealOutput(t *testing.T) {
	command, want, _ := strings.Cut(blocks(t, "console")[0], "\n")
	var got strings.Builder
	cli.Run(t.Context(), model, strings.Fields(strings.TrimPrefix(command, "$ go run ./examples/bank")), &got, &got)
	if diff := cmp.Diff(want, got.String()); diff != "" {
		t.Error(diff)
	}
}

func TestManualQuotesCompiledCode(t *testing.T) {
	squeeze := func(code string) string { return strings.Join(strings.Fields(code), " ") }
	compiled := squeeze(read(t, "main.go") + read(t, "../../experiment/example_test.go"))
	for _, block := range blocks(t, "go") {
		for excerpt := range strings.SplitSeq(block, "// ...") {
			if !strings.Contains(compiled, squeeze(excerpt)) {
				t.Errorf("the manual quotes code that does not exist:\n%s", excerpt)
			}
		}
	}
}
