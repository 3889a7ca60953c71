package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/batonsim/baton/internal/website"
)

const (
	cliPackage = "github.com/batonsim/baton/cli"
	// pageGlobal is in every program whose cli.Main can talk to this page; see cli/page_js.go.
	pageGlobal = "batonPage1"
	modelHint  = "a model to publish is a program with func main() { cli.Main(model) }"
)

// modelSource is a program that may be a model. It is judged without being run.
type modelSource struct {
	operand     string // as the user named it
	dir, target string // where to run go, so that the program's own module counts, and what to name there
	tags        string // from GOFLAGS
}

func findModel(ctx context.Context, operand string) (*modelSource, error) {
	m := &modelSource{operand: operand, dir: ".", target: operand}
	switch info, err := os.Stat(operand); {
	case err == nil && info.IsDir():
		m.dir, m.target = operand, "."
	case err == nil && filepath.Ext(operand) == ".go":
		m.dir, m.target = filepath.Dir(operand), "./"+filepath.Base(operand)
	case err == nil:
		return nil, usagef("%s is not Go source; name the model's folder", operand)
	case strings.Contains(operand, "...") || operand == "":
		return nil, usagef("a site has one model, and %q does not name one; name its folder", operand)
	case operand[0] == '.' || filepath.IsAbs(operand) || filepath.Ext(operand) == ".go":
		return nil, fmt.Errorf("there is no folder or file %s", operand)
	}
	const format = `{{.Name}} {{join context.BuildTags ","}} {{join .Deps " "}}`
	listing, err := website.Go(ctx, m.dir, "list", "-buildvcs=false", "-f", format, "--", m.target)
	if err != nil {
		return nil, m.buildError(err)
	}
	switch words := strings.Split(listing+"  ", " "); {
	case words[0] != "main":
		return nil, fmt.Errorf("%s is package %s, not a program; %s", operand, words[0], modelHint)
	case !slices.Contains(words, cliPackage):
		return nil, fmt.Errorf("%s does not import %s; %s", operand, cliPackage, modelHint)
	default:
		m.tags = words[1]
	}
	return m, nil
}

// build returns the program as WebAssembly.
func (m *modelSource) build(ctx context.Context) ([]byte, error) {
	work, err := os.MkdirTemp("", "baton-publish-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(work)
	path := filepath.Join(work, "model.wasm")
	// The site is public, so it gets no paths of this machine. A browser has no zone database.
	if _, err := website.Go(ctx, m.dir, "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-tags=timetzdata,"+m.tags, "-o", path, "--", m.target); err != nil {
		return nil, m.buildError(err)
	}
	program, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return program, m.checkProgram(program)
}

// checkProgram relies on the linker, which drops what is never called and keeps the names of the rest.
func (m *modelSource) checkProgram(program []byte) error {
	switch {
	case bytes.Contains(program, []byte(pageGlobal)):
		return nil
	case bytes.Contains(program, []byte(cliPackage+".Main\x00")):
		return fmt.Errorf("%s uses a version of Baton that does not fit this tool; have both at one version, with go get -tool github.com/batonsim/baton/cmd/baton and then go tool baton publish", m.operand)
	}
	return fmt.Errorf("%s never calls cli.Main; %s", m.operand, modelHint)
}

func (m *modelSource) buildError(err error) error {
	return fmt.Errorf("%s does not build for the browser (GOOS=js GOARCH=wasm, without cgo):\n%w", m.operand, err)
}
