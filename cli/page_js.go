package cli

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"syscall/js"
	"time"

	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/display"
	"github.com/batonsim/baton/internal/seal"
)

// pageGlobal names the object through which the page of "baton publish" talks to the program.
// The tool also looks for this text in what it has built, so change the number with the messages.
const pageGlobal = "batonPage1"

// page connects a program to the published page that has started it.
// The page starts the program several times, each in a web worker and in one of three roles:
//
//   - form describes the model, and checks values as they are typed.
//   - command is the command line.
//   - replicator reads the same command line, so that the program's own flags
//     have their effect, and then runs the replications that it is sent.
type page struct {
	c    *command
	host js.Value

	request pageRequest
}

// pageRequest is the page's first message. The values do not come as flags, since Go allows a browser only a few kilobytes of those.
type pageRequest struct {
	Role      string
	Values    map[string]string
	Scenarios []struct {
		Name   string
		Values map[string]string
	}
}

// withPage connects the command to the page, if there is one. In the role form it does not return.
func (c *command) withPage(extensions []Extension) []Extension {
	p := &page{c: c, host: js.Global().Get(pageGlobal)}
	if p.host.IsUndefined() || c.model.Validate() != nil { // the command explains a faulty model
		return extensions
	}
	if p.receive(&p.request); p.request.Role == "form" {
		p.serveForm()
	}
	return slices.Concat([]Extension{p.request}, extensions, []Extension{p})
}

func (p *page) serveForm() {
	model := p.c.model
	x := experiment.New(model)
	until := ""
	if x.Until > 0 && !math.IsInf(x.Until, 1) {
		until = display.Shortest(x.Until)
	}
	p.send("model", map[string]any{
		"name": model.Name, "doc": model.Doc, "timeUnit": model.TimeUnit, "params": experiment.Kernel(model, seal.Key{}),
		"options": map[string]string{"replications": fmt.Sprint(x.Replications), "seed": fmt.Sprint(x.Seed), "until": until, "drain": "false"},
	})
	for {
		var setting struct{ Name, Value string }
		p.receive(&setting)
		fault := ""
		if err := x.Set(setting.Name, setting.Value); err != nil {
			fault = err.Error()
		}
		p.send("fault", fault)
	}
}

func (pageRequest) Flags(*flag.FlagSet) {}

// Run comes before the program's own extensions, which so see the scenarios as they would those of flags.
func (r pageRequest) Run(ctx context.Context, x *experiment.Experiment, _ io.Writer, next func(context.Context) error) error {
	for name, value := range r.Values {
		if err := x.Set(name, value); err != nil {
			return err
		}
	}
	for _, s := range r.Scenarios {
		if err := x.AddScenario(s.Name, s.Values); err != nil {
			return err
		}
	}
	return next(ctx)
}

func (*page) Flags(*flag.FlagSet) {}

// Run comes after the program's own extensions, which may have changed how replications run.
func (p *page) Run(ctx context.Context, x *experiment.Experiment, _ io.Writer, next func(context.Context) error) error {
	if p.request.Role == "replicator" {
		p.serveReplications(ctx, x)
	}
	if x.Workers > 1 && x.Records == "" && x.Remote == nil { // records are made where they are written
		x.Remote = p.remote(x)
	}
	var shown time.Time
	p.c.progress.listener = func(done, total int) {
		if done <= 1 || done == total || time.Since(shown) >= barInterval {
			shown = time.Now()
			p.send("progress", [2]int{done, total})
		}
	}
	if err := next(ctx); err != nil {
		return err
	}
	return p.saveSummary()
}

// saveSummary writes what -format csv and json would have, for the reader to download.
func (p *page) saveSummary() error {
	c := p.c
	defer func(stdout, stderr io.Writer) { c.stdout, c.stderr = stdout, stderr }(c.stdout, c.stderr)
	for _, c.format = range []string{"csv", "json"} {
		file, err := os.Create("/summary." + c.format)
		if err != nil {
			return err
		}
		defer file.Close()
		c.stdout, c.stderr = file, io.Discard // the notes have been given
		if err := c.writeSummary(c.answered); err != nil {
			return err
		}
	}
	return nil
}

// send and receive panic on what is not JSON, which only a fault in Baton can cause.
func (p *page) send(kind string, value any) {
	data, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	p.host.Call("send", kind, string(data))
}

func (p *page) receive(into any) {
	arrived := make(chan string, 1)
	deliver := js.FuncOf(func(_ js.Value, args []js.Value) any {
		arrived <- args[0].String()
		return nil
	})
	defer deliver.Release()
	p.host.Call("receive", deliver)
	if err := json.Unmarshal([]byte(<-arrived), into); err != nil {
		panic(err)
	}
}
