package docs

import (
	gobuild "go/build"
	"os"
	"slices"
	"strings"
	"testing"
)

// The table in architecture.md: imports point upwards, and the kernel needs
// only the standard library.
func TestImportsPointUpwards(t *testing.T) {
	const module = "github.com/batonsim/baton/"
	order := strings.Fields("stats dist dist/fit env event process internal/line resource staff store state interrupt trace replay report/floor experiment report cli simtest")
	rank := func(name string) int { return slices.Index(order, name) } // -1 for internal ones

	names := slices.Clone(order)
	mechanisms, err := os.ReadDir("../internal")
	if err != nil {
		t.Fatal(err)
	}
	for _, dir := range mechanisms {
		if elsewhere := []string{"cmd", "simtest", "line"}; !slices.Contains(elsewhere, dir.Name()) {
			names = append(names, "internal/"+dir.Name())
		}
	}
	for _, name := range names {
		pkg, err := gobuild.ImportDir("../"+name, 0)
		if err != nil {
			t.Fatal(err)
		}
		inKernel := rank(name) <= rank("interrupt") && !strings.HasPrefix(name, "dist")
		for _, path := range pkg.Imports {
			ours, isOurs := strings.CutPrefix(path, module)
			host, _, _ := strings.Cut(path, "/")
			switch {
			case isOurs && rank(ours) > rank(name), ours == "internal/simtest":
				t.Errorf("%s imports %s, which is below it", name, ours)
			case inKernel && (strings.HasPrefix(ours, "dist") || !isOurs && strings.Contains(host, ".")):
				t.Errorf("%s imports %s, and so more than the standard library", name, path)
			}
		}
	}
}
