package docs

import (
	"bytes"
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/batonsim/baton/internal/manual"
)

func checkPrograms(t *testing.T, pages []*manual.Page) (problems []*manual.Problem) {
	var examples []manual.Example
	for _, page := range pages {
		found, mistakes := page.Examples()
		examples, problems = append(examples, found...), append(problems, mistakes...)
	}
	binary := build(t, examples)
	for _, example := range examples {
		for _, command := range example.Commands {
			got, err := run(t, binary, programName(examples, example), command.Args)
			if err != nil {
				problems = append(problems, example.Block.Errorf("%v", err))
			} else if strings.TrimSpace(got) != strings.TrimSpace(command.Output) {
				problems = append(problems, example.Output.Errorf("with the arguments %q, the program prints:\n%s", command.Args, got))
			}
		}
	}
	return problems
}

// programName is the same for all examples with one source.
func programName(all []manual.Example, example manual.Example) string {
	return fmt.Sprint("program", slices.IndexFunc(all, func(e manual.Example) bool { return e.Source == example.Source }))
}

const dispatcher = `package main

import "os"

func main() {
	map[string]func(){
%s	}[os.Getenv("PROGRAM")]()
}
`

// build makes one package of all programs, because most of the cost is linking, and
// compiling Baton's generic types anew for each package. The variable PROGRAM picks the one that runs.
func build(t *testing.T, examples []manual.Example) (binary string) {
	checkout, err := filepath.Abs(root)
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	// With Baton's own requirements and sums, nothing has to be looked up.
	mod := strings.Replace(read(t, filepath.Join(root, "go.mod")), "module "+module, "module manual", 1)
	write(t, filepath.Join(dir, "go.mod"), fmt.Sprintf("%s\nrequire %s v0.0.0\nreplace %[2]s => %q\n", mod, module, checkout))
	write(t, filepath.Join(dir, "go.sum"), read(t, filepath.Join(root, "go.sum")))
	sources(t) // reading them makes go test forget a cached result when they change

	var entries, legend strings.Builder
	built := map[string]bool{}
	for _, example := range examples {
		name := programName(examples, example)
		if built[name] {
			continue
		}
		built[name] = true
		write(t, filepath.Join(dir, name+".go"), "//line "+name+"/lesson/main.go:1:1\n"+withSuffix(t, example, "_"+name))
		fmt.Fprintf(&entries, "\t\t%q: main_%[1]s,\n", name)
		fmt.Fprintf(&legend, "%s is at %s:%d\n", name, example.Block.Path, example.Block.Line)
	}
	write(t, filepath.Join(dir, "main.go"), fmt.Sprintf(dispatcher, &entries))
	binary = filepath.Join(dir, "programs.exe")
	cmd := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", binary, ".")
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOWORK=off")
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("go build: %v\n%s\n%s", err, out, &legend)
	}
	return binary
}

// withSuffix returns the program with a suffix on each name that it declares at the top level.
func withSuffix(t *testing.T, example manual.Example, suffix string) string {
	file, err := parser.ParseFile(token.NewFileSet(), "main.go", example.Source, 0)
	if err != nil {
		t.Fatal(example.Block.Errorf("%v", err))
	}
	var ends []int
	for node := range ast.Preorder(file) {
		// The parser's scopes are enough for one file, unless a field is named like a global.
		if name, ok := node.(*ast.Ident); ok && name.Obj != nil && name.Obj == file.Scope.Lookup(name.Name) {
			ends = append(ends, int(name.End()-file.FileStart))
		}
	}
	slices.Sort(ends)
	source := example.Source
	for _, end := range slices.Backward(ends) {
		source = source[:end] + suffix + source[end:]
	}
	return source
}

func run(t *testing.T, binary, program string, args []string) (string, error) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, binary, args...)
	cmd.Dir, cmd.Env, cmd.Stderr = t.TempDir(), append(os.Environ(), "PROGRAM="+program), &stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("the program fails: %w\n%s", err, &stderr)
	}
	return string(out), nil
}
