// Baton is the tool that goes with the library. "baton help" lists its
// commands, and "baton COMMAND -h" the flags of one.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/batonsim/baton/internal/display"
)

// commands lists the subcommands. Each has files of its own.
func commands() []command {
	return []command{fitCommand(), publishCommand()}
}

// command is one subcommand.
type command struct {
	name    string
	operand string // names the one argument that is not a flag, such as FILE
	summary string // one line
	details string // for its help, above the flags

	// declare adds the command's flags, and returns what to do once they are parsed.
	declare func(*flag.FlagSet) action
}

type action func(ctx context.Context, operand string, stdout, stderr io.Writer) error

// usageError is a mistake in the command line, for which the exit status is 2.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func main() { os.Exit(run(context.Background(), os.Args[1:], os.Stdout, os.Stderr)) }

// run returns the exit status.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	if len(args) == 0 {
		fmt.Fprint(stderr, overview())
		return 2
	}
	if slices.Contains([]string{"help", "-h", "-help", "--help"}, args[0]) {
		if len(args) == 1 || args[1] == args[0] {
			fmt.Fprint(stdout, overview())
			return 0
		}
		args = []string{args[1], "-h"}
	}
	all := commands()
	i := slices.IndexFunc(all, func(c command) bool { return c.name == args[0] })
	if i < 0 {
		fmt.Fprintf(stderr, "baton: there is no command %q\n\n%s", args[0], overview())
		return 2
	}
	err := all[i].run(ctx, args[1:], stdout, stderr)
	if err == nil {
		return 0
	}
	fmt.Fprintf(stderr, "baton %s: %s\n", args[0], display.Message(strings.TrimPrefix(err.Error(), "replay: ")))
	if errors.As(err, new(usageError)) {
		fmt.Fprintf(stderr, "See baton %s -h.\n", args[0])
		return 2
	}
	return 1
}

func overview() string {
	var b strings.Builder
	b.WriteString("Usage: baton COMMAND [flags] ARGUMENT\n\nCommands:\n")
	for _, c := range commands() {
		fmt.Fprintf(&b, "  %-9s%s\n", c.name, c.summary)
	}
	b.WriteString("\nFor the flags of a command: baton COMMAND -h\n")
	return b.String()
}

func (c command) run(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	flags := flag.NewFlagSet(c.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard) // the caller reports
	do := c.declare(flags)

	var operands []string
	for { // Flags may follow the operand.
		switch err := flags.Parse(args); {
		case errors.Is(err, flag.ErrHelp):
			fmt.Fprintf(stdout, "Usage: baton %s [flags] %s\n\n%s.\n\n%s\n\nFlags:\n", c.name, c.operand, c.summary, c.details)
			flags.SetOutput(stdout)
			flags.PrintDefaults()
			return nil
		case err != nil:
			return usageError{err}
		}
		if flags.NArg() == 0 {
			break
		}
		operands, args = append(operands, flags.Arg(0)), flags.Args()[1:]
	}
	switch {
	case len(operands) == 0:
		return usagef("it needs a %s", c.operand)
	case len(operands) > 1:
		return usagef("it takes one %s, got %q; put a name with spaces in quotes", c.operand, operands)
	}
	return do(ctx, operands[0], stdout, stderr)
}
