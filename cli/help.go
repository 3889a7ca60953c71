package cli

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
)

func (c *command) help() string {
	var b strings.Builder
	fmt.Fprintf(&b, "Usage: %s [flags]\n", c.model.Name)
	if c.model.Doc != "" {
		fmt.Fprintf(&b, "\n%s\n", strings.TrimSpace(c.model.Doc))
	}
	if len(c.model.Params) > 0 {
		b.WriteString("\nParameters, for -set and -sweep:\n")
		table := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
		for _, p := range c.model.Params {
			fmt.Fprintf(table, "  %s\t%s\n", p.Name(), p.Usage())
		}
		table.Flush()
	}
	b.WriteString("\nFlags:\n")
	c.flags.SetOutput(&b)
	defer c.flags.SetOutput(io.Discard)
	c.flags.PrintDefaults()
	return b.String()
}
