package main

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/batonsim/baton/internal/website"
)

var licenseFile = regexp.MustCompile(`^(LICEN[CS]E|COPYING)`)

// licenses gathers the terms of all that the site hands out: Go, the modules, and the editor's packages.
func licenses(ctx context.Context, moduleDirs map[string]string) (text []byte, err error) {
	dirs := maps.Clone(moduleDirs)
	if dirs["Go"], err = website.Go(ctx, ".", "env", "GOROOT"); err != nil {
		return nil, err
	}
	plain, _ := filepath.Glob("node_modules/*/package.json") // the patterns are well formed
	scoped, _ := filepath.Glob("node_modules/@*/*/package.json")
	for _, file := range slices.Concat(plain, scoped) {
		dirs[filepath.ToSlash(filepath.Dir(file))[len("node_modules/"):]] = filepath.Dir(file)
	}
	for _, name := range slices.Sorted(maps.Keys(dirs)) {
		entries, err := os.ReadDir(dirs[name])
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if !entry.IsDir() && licenseFile.MatchString(entry.Name()) {
				terms, err := os.ReadFile(filepath.Join(dirs[name], entry.Name()))
				if err != nil {
					return nil, err
				}
				text = fmt.Appendf(text, "== %s\n\n%s\n\n", name, terms)
			}
		}
	}
	return text, nil
}
