package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/batonsim/baton/internal/memfs"
	"github.com/batonsim/baton/internal/website"
)

// addPage adds what is in the folder web, with the scripts bundled.
func addPage(ctx context.Context, files site, progress io.Writer) error {
	if err := installEditor(ctx, progress); err != nil {
		return err
	}
	loader, err := website.Loader(ctx, ".")
	if err != nil {
		return err
	}
	result := api.Build(api.BuildOptions{
		EntryPoints: []string{"web/tour.js", "web/worker.js", "web/tour.css"},
		Outdir:      "site", // nothing is written there
		Bundle:      true, MinifyWhitespace: true, MinifyIdentifiers: true, MinifySyntax: true,
		Target:  api.ES2022,
		Plugins: []api.Plugin{provide(map[string]string{"memfs": memfs.Script, "wasm_exec": string(loader)})},
	})
	if len(result.Errors) > 0 {
		return errors.New(api.FormatMessages(result.Errors, api.FormatMessagesOptions{})[0])
	}
	for _, file := range result.OutputFiles {
		files[filepath.Base(file.Path)] = file.Contents
	}
	files["index.html"], err = os.ReadFile("web/index.html")
	return err
}

// provide lets a script import "go:NAME".
func provide(scripts map[string]string) api.Plugin {
	return api.Plugin{Name: "go", Setup: func(build api.PluginBuild) {
		build.OnResolve(api.OnResolveOptions{Filter: "^go:"}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
			return api.OnResolveResult{Path: args.Path[len("go:"):], Namespace: "go"}, nil
		})
		build.OnLoad(api.OnLoadOptions{Filter: ".", Namespace: "go"}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
			script := scripts[args.Path]
			return api.OnLoadResult{Contents: &script}, nil
		})
	}}
}

// installEditor runs npm, unless it has been run for this lock file.
func installEditor(ctx context.Context, progress io.Writer) error {
	const stamp = "node_modules/.installed-lock.json"
	lock, err := os.ReadFile("package-lock.json")
	if err != nil {
		return err
	}
	if installed, _ := os.ReadFile(stamp); bytes.Equal(installed, lock) {
		return nil
	}
	fmt.Fprintln(progress, "Fetching the editor with npm.")
	out, err := exec.CommandContext(ctx, "npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund").CombinedOutput()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return errors.New("the editor comes from npm, and there is no program npm on the PATH; install Node.js")
	case err != nil:
		return fmt.Errorf("npm ci: %w\n%s", err, out)
	}
	return os.WriteFile(stamp, lock, 0o666)
}
