package cli

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
)

const (
	helpWidth = 100
	// usageColumn is where the explanation of a flag begins.
	usageColumn = 27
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
	title := ""
	for _, group := range append(slices.Clip(c.groups), c.extensionFlags()) {
		for _, name := range group.names {
			if group.title != title {
				title = group.title
				fmt.Fprintf(&b, "\n%s:\n", title)
			}
			writeFlag(&b, c.flags.Lookup(name))
		}
	}
	return b.String()
}

func (c *command) extensionFlags() *flagGroup {
	rest := &flagGroup{title: "Added by this program"}
	c.flags.VisitAll(func(f *flag.Flag) {
		if !slices.ContainsFunc(c.groups, func(g *flagGroup) bool { return slices.Contains(g.names, f.Name) }) {
			rest.add(f.Name)
		}
	})
	return rest
}

func writeFlag(b *strings.Builder, f *flag.Flag) {
	argument, usage := flag.UnquoteUsage(f)
	words := strings.Fields(usage)
	if !slices.Contains([]string{"", "0", "0s", "false"}, f.DefValue) {
		words = append(words, "(default "+f.DefValue+")")
	}
	line := strings.TrimRight("  -"+f.Name+" "+argument, " ") + " "
	for i, word := range words {
		if i == 0 && len(line) >= usageColumn || len(line)+1+len(word) > helpWidth {
			b.WriteString(strings.TrimRight(line, " ") + "\n")
			line = ""
		}
		line = fmt.Sprintf("%-*s %s", usageColumn-1, line, word)
	}
	b.WriteString(strings.TrimRight(line, " ") + "\n")
}
