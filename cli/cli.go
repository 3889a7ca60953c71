package cli

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/census"
	"github.com/batonsim/baton/internal/display"
)

const (
	statusDone   = 0
	statusFailed = 1
	statusUsage  = 2
)

// Main runs the command line for the model, and exits. Ctrl-C or SIGTERM ends
// the run within a second, whatever the model is doing; a second one ends the
// program at once. On Linux it also stops a run that is about to exhaust the memory.
func Main(model experiment.Model, extensions ...Extension) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	ctx, cancel := context.WithCancelCause(ctx)
	go watchMemory(ctx, cancel)
	c := &command{model: model, stdout: os.Stdout, stderr: os.Stderr, exits: true}
	os.Exit(c.main(ctx, os.Args[1:], c.withPage(extensions)))
}

// Run does what [Main] does, but with the given arguments (without the
// program's name) and outputs, and returns the exit status. It waits for the
// model to stop, and does not watch the memory.
func Run(ctx context.Context, model experiment.Model, args []string, stdout, stderr io.Writer, extensions ...Extension) int {
	c := &command{model: model, stdout: stdout, stderr: stderr}
	return c.main(ctx, args, extensions)
}

func (c *command) main(ctx context.Context, args []string, extensions []Extension) int {
	if err := c.model.Validate(); err != nil {
		fmt.Fprintln(c.stderr, "baton:", display.Message(err.Error()))
		return statusFailed
	}
	c.ctx, c.model = ctx, c.progress.watched(c.model)
	c.declareFlags()
	for _, extension := range extensions {
		extension.Flags(c.flags)
	}
	err := c.parse(args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		_, err = io.WriteString(c.stdout, c.help())
	case err == nil:
		err = c.run(ctx, extensions)
	}
	return c.conclude(ctx, err)
}

// Extension adds flags to the command line, as the cluster module does.
type Extension interface {
	// Flags declares the flags.
	Flags(flags *flag.FlagSet)
	// Run is called when the command line has been read. It may change x before
	// it calls next, which runs the experiment and prints the summary, or it may
	// do something else instead. An error that wraps [experiment.ErrInvalid]
	// counts as wrong usage.
	Run(ctx context.Context, x *experiment.Experiment, stderr io.Writer, next func(context.Context) error) error
}

// command is one use of the command line.
type command struct {
	model          experiment.Model
	stdout, stderr io.Writer
	flags          *flag.FlagSet
	tasks          []task
	groups         []*flagGroup
	options
	x *experiment.Experiment

	ctx      context.Context     // for the tasks that read files
	exits    bool                // the program ends with the command
	answered *experiment.Summary // nil until it has been written
	progress progress
}

func (c *command) run(ctx context.Context, extensions []Extension) error {
	err := c.promptly(ctx, func() (err error) {
		c.x, err = c.experiment()
		return err
	})
	if err != nil {
		return err
	}
	var from func(context.Context, int) error
	from = func(ctx context.Context, i int) error {
		if i == len(extensions) {
			return c.answer(ctx)
		}
		return extensions[i].Run(ctx, c.x, c.stderr, func(ctx context.Context) error { return from(ctx, i+1) })
	}
	return from(ctx, 0)
}

// answer runs or merges the experiment, and writes all that was asked for.
func (c *command) answer(ctx context.Context) error {
	if err := c.promptly(ctx, c.checkFiles); err != nil {
		return err
	}
	if err := c.chooseWarmup(ctx); err != nil {
		return err
	}
	c.x.RecordSeries = c.series != "" && c.showsFirst()
	views, err := c.openViews()
	if err != nil {
		return err
	}
	summary, err := c.summarize(ctx)
	rerunErr := views.rerun(ctx, summary, err)
	viewErr := views.close(summary, cmp.Or(err, rerunErr))
	if err == nil {
		err, c.answered = c.present(summary), summary
	}
	if err = cmp.Or(err, rerunErr); err != nil && viewErr != nil {
		c.note("%v", viewErr)
	}
	return cmp.Or(err, viewErr)
}

// present writes the summary, and what goes with it.
func (c *command) present(summary *experiment.Summary) error {
	if err := c.writeSummary(summary); err != nil {
		return fmt.Errorf("writing the summary: %w", err)
	}
	for _, note := range summary.Notes {
		c.note("%s", note)
	}
	if c.x.Shards > 1 {
		c.note("this summary covers shard %d of %d only; -merge the results files of all shards for the whole", c.x.Shard, c.x.Shards)
	}
	if err := c.writeSeries(summary.Series); err != nil {
		return fmt.Errorf("writing the series: %w", err)
	}
	if err := c.writeProfiles(summary); err != nil {
		return fmt.Errorf("writing the profiles: %w", err)
	}
	return nil
}

// work calls fn, which runs replications, and shows its progress.
func (c *command) work(ctx context.Context, fn func() error) error {
	c.startProgress()
	defer c.progress.stop()
	if c.x.Remote != nil {
		return fn() // it has jobs to withdraw when it is interrupted
	}
	return c.promptly(ctx, fn)
}

func (c *command) summarize(ctx context.Context) (*experiment.Summary, error) {
	var summary *experiment.Summary
	err := c.work(ctx, func() (err error) {
		if len(c.merge) > 0 {
			summary, err = c.x.Merge(ctx, c.merge...)
		} else {
			summary, err = c.x.Run(ctx)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return summary, nil
}

// note writes to standard error.
func (c *command) note(format string, args ...any) {
	prefix := c.model.Name + ": " // An error may begin with it already, if a package has the model's name.
	fmt.Fprintln(c.stderr, display.Message(prefix+strings.TrimPrefix(fmt.Sprintf(format, args...), prefix)))
}

// conclude explains err, and turns it into the exit status.
func (c *command) conclude(ctx context.Context, err error) int {
	var failed *experiment.ReplicationError
	var usage usageError
	shortage, short := errors.AsType[*census.Shortage](context.Cause(ctx))
	switch {
	case short && (err == nil && c.answered == nil || errors.Is(err, ctx.Err())):
		c.note("%v", shortage)
	case err == nil:
		return statusDone
	case errors.As(err, &failed) && !errors.Is(err, experiment.ErrInput):
		c.note("%v", err)
		fmt.Fprintf(c.stderr, "To run it alone:\n  %s\n", c.reproduction(failed.Assignment))
	case errors.As(err, &usage), errors.Is(err, experiment.ErrInvalid):
		c.note("%v", err)
		fmt.Fprintln(c.stderr, "Run with -h for the parameters and flags.")
		return statusUsage
	case ctx.Err() != nil && errors.Is(err, ctx.Err()) && c.out != "":
		c.note("interrupted; the finished replications are in %s, and the same command goes on from there", c.out)
	case ctx.Err() != nil && errors.Is(err, ctx.Err()):
		c.note("interrupted")
	default:
		c.note("%v", err)
	}
	return statusFailed
}

// usageError is a mistake in the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }
