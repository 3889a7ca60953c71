// These tests keep the manual true. They read every Markdown file in the root,
// in docs and in examples. The convention for writers:
//
// A fenced block marked go is one of two things.
//
//   - A program, if it has the line "package main". It is built in a module of
//     its own, as a user's would be, and run. The next fenced block is what it
//     must print: either plain output (marked text), or a session (marked
//     console) in which each line "$ go run . ARGS" is followed by its output.
//     It must exit with status 0. Standard error is not compared.
//   - Otherwise an excerpt, which must appear in one Go file of the repository
//     that gets compiled, such as an Example test. Indentation, alignment and
//     blank lines may differ. A line "// ..." stands for code that is left out.
//
// In text between backticks, these must exist: pkg.Name and pkg.Type.Member for
// Baton's packages, Type.Member for its types, p.Member for a process and
// sim.Member for an environment. Only capitalized names count. A bare Name is
// not checked, so qualify it.
//
// A relative link must lead to a file or folder, and its #fragment to a heading.
package docs

import (
	"bytes"
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"go.uber.org/goleak"
)

const (
	root   = ".."
	module = "github.com/batonsim/baton"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestProgramsPrintWhatIsShown(t *testing.T) { report(t, checkPrograms(t, manual(t))) }
func TestExcerptsAreCompiledCode(t *testing.T)  { report(t, checkExcerpts(t, manual(t))) }
func TestNamesExist(t *testing.T)               { report(t, checkNames(t, manual(t))) }
func TestLinksResolve(t *testing.T)             { report(t, checkLinks(t, manual(t))) }

func report(t *testing.T, problems []problem) {
	t.Helper()
	for _, p := range problems {
		t.Errorf("%s:%d: %s", p.path, p.line, p.text)
	}
}

// Each line of the fixture that a check must object to says so.
func TestChecksFindWhatIsStale(t *testing.T) {
	path := filepath.Join("testdata", "stale.md")
	pages := []page{readPage(t, path)}
	var got, want []int
	for _, p := range slices.Concat(checkPrograms(t, pages), checkExcerpts(t, pages), checkNames(t, pages), checkLinks(t, pages)) {
		got = append(got, p.line)
	}
	for i, line := range strings.Split(read(t, path), "\n") {
		if strings.HasSuffix(line, "STALE") {
			want = append(want, i+1)
		}
	}
	slices.Sort(got)
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("lines with a problem (-want +got):\n%s", diff)
	}
}

type problem struct {
	place
	text string
}

func checkPrograms(t *testing.T, pages []page) (problems []problem) {
	var programs, outputs []block
	for _, page := range pages {
		for i, b := range page.blocks {
			switch {
			case !b.isProgram():
			case i+1 == len(page.blocks) || !slices.Contains([]string{"text", "console", ""}, page.blocks[i+1].language):
				problems = append(problems, problem{b.place, "the next block must be the program's output, marked text or console"})
			default:
				programs, outputs = append(programs, b), append(outputs, page.blocks[i+1])
			}
		}
	}
	for i, binary := range build(t, programs) {
		got, err := transcript(t, binary, outputs[i])
		if err != nil {
			problems = append(problems, problem{programs[i].place, err.Error()})
		} else if strings.TrimSpace(got) != strings.TrimSpace(outputs[i].text) {
			problems = append(problems, problem{outputs[i].place, "the program prints:\n" + got})
		}
	}
	return problems
}

// build compiles all programs with one command, and returns their binaries.
func build(t *testing.T, programs []block) (binaries []string) {
	if len(programs) == 0 {
		return nil
	}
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

	var legend strings.Builder
	for i, program := range programs {
		name := fmt.Sprint("program", i)
		write(t, filepath.Join(dir, name, "main.go"), program.text)
		binaries = append(binaries, filepath.Join(dir, "bin", name))
		fmt.Fprintf(&legend, "%s is at %s:%d\n", name, program.path, program.line)
	}
	cmd := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", "bin/", "./...")
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOWORK=off")
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("go build: %v\n%s\n%s", err, out, &legend)
	}
	return binaries
}

// transcript runs a program, and returns what its output block should hold.
func transcript(t *testing.T, binary string, output block) (string, error) {
	if output.language != "console" {
		return run(t, binary)
	}
	var sessions []string
	for line := range strings.Lines(output.text) {
		if args, ok := strings.CutPrefix(line, "$ go run ."); ok {
			out, err := run(t, binary, strings.Fields(args)...)
			if err != nil {
				return "", err
			}
			sessions = append(sessions, line+out)
		}
	}
	return strings.Join(sessions, "\n"), nil
}

func run(t *testing.T, binary string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, binary, args...)
	cmd.Dir, cmd.Stderr = t.TempDir(), &stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("the program fails: %w\n%s", err, &stderr)
	}
	return string(out), nil
}

func checkExcerpts(t *testing.T, pages []page) (problems []problem) {
	var files []string
	for _, text := range sources(t) {
		files = append(files, squeeze(text))
	}
	for _, page := range pages {
		for _, b := range page.blocks {
			if b.language != "go" || b.isProgram() {
				continue
			}
			parts := strings.Split(squeeze(b.text), "\n// ...\n")
			if !slices.ContainsFunc(files, func(file string) bool { return holdsInOrder(file, parts) }) {
				problems = append(problems, problem{b.place, "no compiled file has this excerpt:\n" + b.text})
			}
		}
	}
	return problems
}

// squeeze drops blank lines and all spacing that gofmt may change.
func squeeze(code string) string {
	var b strings.Builder
	for line := range strings.Lines(code) {
		if words := strings.Fields(line); len(words) > 0 {
			b.WriteString("\n" + strings.Join(words, " ") + "\n")
		}
	}
	return b.String()
}

func holdsInOrder(text string, parts []string) bool {
	for _, part := range parts {
		var found bool
		if _, text, found = strings.Cut(text, part); !found {
			return false
		}
	}
	return true
}

func checkNames(t *testing.T, pages []page) (problems []problem) {
	api := readAPI(t)
	for _, page := range pages {
		for _, span := range page.spans {
			for _, name := range api.missing(span.text) {
				problems = append(problems, problem{span.place, name + " does not exist"})
			}
		}
	}
	return problems
}

func checkLinks(t *testing.T, pages []page) (problems []problem) {
	for _, page := range pages {
		for _, link := range page.links {
			if err := follow(t, page.path, link.text); err != nil {
				problems = append(problems, problem{link.place, fmt.Sprintf("link to %s: %v", link.text, err)})
			}
		}
	}
	return problems
}

func follow(t *testing.T, from, link string) error {
	u, err := url.Parse(link)
	if err != nil || u.IsAbs() {
		return err
	}
	target := from
	if u.Path != "" {
		target = filepath.Join(filepath.Dir(from), u.Path)
	}
	if _, err := os.Stat(target); err != nil {
		return err
	}
	if u.Fragment != "" && filepath.Ext(target) == ".md" && !slices.Contains(readPage(t, target).anchors, u.Fragment) {
		return fmt.Errorf("%s has no such heading", target)
	}
	return nil
}
