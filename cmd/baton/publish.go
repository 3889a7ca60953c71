package main

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/batonsim/baton/internal/memfs"
	"github.com/batonsim/baton/internal/website"
)

//go:embed page
var pageAssets embed.FS

func publishCommand() command {
	return command{
		name: "publish", operand: "PACKAGE",
		summary: "Make a model into a web page that runs it in the reader's browser",
		details: "PACKAGE is a program that calls cli.Main, named as for go run: . or ./bank or main.go.\n" +
			"The result is a folder to put on any static web host.",
		declare: func(flags *flag.FlagSet) action {
			p := &publication{}
			flags.StringVar(&p.dir, "o", "site", "write the site to this `folder`; files of your own in it are left alone")
			flags.Func("include", "publish this input `file` with the model, which finds it under the same relative path; repeatable", p.include)
			flags.BoolVar(&p.serve, "serve", false, "then show the site on this machine, until Ctrl-C")
			flags.IntVar(&p.port, "port", 0, "the `port` for -serve (default any free one)")
			return p.run
		},
	}
}

// publication is one use of the command.
type publication struct {
	dir      string
	included map[string][]byte // by path, with slashes
	serve    bool
	port     int
}

// siteIndex is site.json. Its addresses change with the contents, so that a browser's cache never has an older model.
type siteIndex struct {
	Program download            `json:"program"`
	Worker  download            `json:"worker"`
	Files   map[string]download `json:"files"`
}

type download struct {
	URL  string `json:"url"`
	Size int    `json:"size"`
}

func (p *publication) include(path string) error {
	if !filepath.IsLocal(path) {
		return errors.New("it takes a relative path to a file in or below the working folder")
	}
	data, err := os.ReadFile(path)
	if p.included == nil {
		p.included = map[string][]byte{}
	}
	p.included[filepath.ToSlash(filepath.Clean(path))] = data
	return err
}

func (p *publication) run(ctx context.Context, operand string, stdout, stderr io.Writer) error {
	switch {
	case p.dir == "" || p.dir[0] == '-':
		return usagef("-o takes the name of a folder, such as site")
	case p.port < 0 || p.port > 65535:
		return usagef("the port is %d; it must be from 1 to 65535", p.port)
	case p.port != 0 && !p.serve:
		return usagef("-port refines -serve, which is not given")
	}
	model, err := findModel(ctx, operand)
	if err != nil {
		return err
	}
	loader, err := website.Loader(ctx, model.dir)
	if err != nil {
		return err
	}
	fmt.Fprintf(stderr, "Building %s for the browser. The first time, that can take a minute or two.\n", operand)
	program, err := model.build(ctx)
	if err != nil {
		return err
	}
	files := p.files(program, loader)
	if err := website.Write(p.dir, files); err != nil {
		return err
	}
	size := 0
	for _, data := range files {
		size += len(data)
	}
	fmt.Fprintf(stdout, "Wrote the site to %s (%.1f MB).\n", p.dir, float64(size)/1e6)
	if !p.serve {
		fmt.Fprintln(stdout, "Put that folder on any static web host, or add -serve to see it on this machine.")
		return nil
	}
	return website.Serve(ctx, p.dir, p.port, stdout)
}

// files returns the whole site.
func (p *publication) files(program, loader []byte) map[string][]byte {
	files := map[string][]byte{}
	assets, _ := pageAssets.ReadDir("page") // they are embedded
	for _, asset := range assets {
		files[asset.Name()], _ = pageAssets.ReadFile("page/" + asset.Name())
	}
	add := func(name string, data []byte) download {
		files[name] = data
		return download{name + "?v=" + website.Digest(data)[:16], len(data)}
	}
	worker := slices.Concat(loader, []byte(memfs.Script), files["worker.js"])
	index := siteIndex{add("model.wasm.gz", website.Gzip(program)), add("worker.js", worker), map[string]download{}}
	for path, data := range p.included {
		// Under its own name a host might hide it, or serve it as a page.
		index.Files[path] = add("input-"+website.Digest(data)[:16]+".gz", website.Gzip(data))
	}
	files["site.json"], _ = json.Marshal(index) // it holds only text and whole numbers
	return files
}
