// Tour builds the tutorial as a static site, on which students edit and run the
// lessons with Go's own compiler. Run it in its folder. See docs/tour.md.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"

	"github.com/batonsim/baton/internal/website"
)

const (
	module   = "github.com/batonsim/baton"
	checkout = ".."
	tutorial = "docs/tutorial.md"
)

// site has the contents of each file, by its name with slashes.
type site map[string][]byte

func main() {
	dir := flag.String("o", "site", "the `folder` to write")
	serve := flag.Bool("serve", false, "also show the site on this computer, until Ctrl-C")
	port := flag.Int("port", 8020, "the port of -serve, for which a browser keeps the edits; 0 is any free one")
	flag.Parse()
	if flag.NArg() > 0 {
		fmt.Fprintf(os.Stderr, "tour: unexpected argument %q; name the folder with -o\n", flag.Arg(0))
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := build(ctx, *dir, os.Stdout)
	if err == nil && *serve {
		err = website.Serve(ctx, *dir, *port, os.Stdout)
	}
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "tour:", err)
		os.Exit(1)
	}
}

func build(ctx context.Context, dir string, progress io.Writer) error {
	if _, err := os.Stat("web/index.html"); err != nil {
		return errors.New("run this in the folder tour of a clone of Baton")
	}
	if dir == "" {
		return errors.New("-o needs the name of a folder")
	}
	files := site{}
	pages := newManualPages(checkout, files)
	lessons, err := readLessons(pages, tutorial)
	if err != nil {
		return err
	}
	if err := pages.addLinked(); err != nil {
		return err
	}
	if err := addPage(ctx, files, progress); err != nil {
		return err
	}
	fmt.Fprintln(progress, "Building Go's compiler, its linker and Baton for the browser. The first time takes some minutes.")
	tools, err := addToolchain(ctx, files)
	if err != nil {
		return err
	}
	if files["course.json"], err = json.Marshal(map[string]any{"lessons": lessons, "toolchain": tools}); err != nil {
		return err
	}
	if files["licenses.txt"], err = licenses(ctx, tools.moduleDirs); err != nil {
		return err
	}
	if err := website.Write(dir, files); err != nil {
		return err
	}
	size := 0
	for _, data := range files {
		size += len(data)
	}
	fmt.Fprintf(progress, "Wrote the tour to %s: %d files, %.0f MB.\n", dir, len(files), float64(size)/1e6)
	return nil
}
