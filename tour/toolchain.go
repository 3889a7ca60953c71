package main

import (
	"context"
	"encoding/json"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/batonsim/baton/internal/website"
)

// offered are the packages that a student can import, along with those that they import.
const offered = `
	./internal/watch
	baton/cli baton/dist/fit baton/event baton/interrupt baton/replay baton/report/floor baton/staff baton/state baton/store
	container/heap container/list container/ring flag math/rand text/tabwriter`

// toolchain tells the page what there is to download.
type toolchain struct {
	Programs map[string]download `json:"programs"`
	Packages map[string]archive  `json:"packages"`
	Language string              `json:"language"` // such as go1.26

	moduleDirs map[string]string
}

// A download is gzipped, and named after its contents so that it can be kept for good.
type download struct {
	File string `json:"file"`
	Size int    `json:"size"`
}

type archive struct {
	download
	Imports []string `json:"imports"`
}

// addToolchain adds the compiler, the linker, the viewer and the compiled packages, all from one version of Go.
func addToolchain(ctx context.Context, files site) (*toolchain, error) {
	temp, err := os.MkdirTemp("", "baton-tour")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(temp)
	programs := []string{"cmd/compile", "cmd/link", "./internal/viewer"}
	args := []string{"build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", temp}
	if _, err := website.Go(ctx, ".", append(args, programs...)...); err != nil {
		return nil, err
	}
	packages, err := compilePackages(ctx, temp)
	if err != nil {
		return nil, err
	}

	t := &toolchain{Programs: map[string]download{}, Packages: map[string]archive{}, moduleDirs: map[string]string{}}
	var mu sync.Mutex
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	pack := func(file string, list func(download)) {
		group.Go(func() error {
			data, err := os.ReadFile(file)
			if err != nil {
				return err
			}
			data = website.Gzip(data)
			name := "tools/" + website.Digest(data)[:20] + ".bin" // some hosts would unpack a .gz
			mu.Lock()
			defer mu.Unlock()
			files[name] = data
			list(download{name, len(data)})
			return nil
		})
	}
	for _, program := range programs {
		name := path.Base(program)
		pack(filepath.Join(temp, name), func(d download) { t.Programs[name] = d })
	}
	for _, p := range packages {
		if p.Module.Path == module {
			t.Language = "go" + strings.Join(strings.Split(p.Module.GoVersion, ".")[:2], ".")
		}
		if p.Module.Dir != "" {
			t.moduleDirs[p.Module.Path] = p.Module.Dir
		}
		if p.ImportPath != "unsafe" { // which is built into the compiler
			imports := slices.DeleteFunc(append([]string{}, p.Imports...), func(name string) bool { return name == "unsafe" })
			pack(p.Export, func(d download) { t.Packages[p.ImportPath] = archive{d, imports} })
		}
	}
	return t, group.Wait()
}

type compiledPackage struct {
	ImportPath, Export string
	Imports            []string
	Module             struct{ Path, Dir, GoVersion string }
}

func compilePackages(ctx context.Context, temp string) (packages []compiledPackage, err error) {
	overlay, err := writeOverlay(temp)
	if err != nil {
		return nil, err
	}
	args := []string{"list", "-trimpath", "-overlay", overlay, "-export", "-deps", "-json=ImportPath,Export,Imports,Module"}
	out, err := website.Go(ctx, ".", append(args, strings.Fields(strings.ReplaceAll(offered, "baton/", module+"/"))...)...)
	for decoder := json.NewDecoder(strings.NewReader(out)); err == nil && decoder.More(); {
		var p compiledPackage
		err = decoder.Decode(&p)
		packages = append(packages, p)
	}
	return packages, err
}
