package examples

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.uber.org/goleak"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestIndexListsEveryExample(t *testing.T) {
	index, err := os.ReadFile("README.md")
	if err != nil {
		t.Fatal(err)
	}
	entries, err := os.ReadDir(".")
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range entries {
		name := entry.Name()
		if !entry.IsDir() || name == "internal" {
			continue
		}
		if row := "\n| [" + name + "](" + name + ") |"; !strings.Contains(string(index), row) {
			t.Errorf("README.md lacks a row that begins with %q", row[1:])
		}
		if tests, _ := filepath.Glob(filepath.Join(name, "*_test.go")); len(tests) == 0 {
			t.Errorf("%s has no test", name)
		}
	}
}
