package replay

import "strings"

// A textColumn gathers one column of text.
type textColumn struct {
	Column
	column int
	cells  []string
	known  map[string]string
}

// add copies the cell, which would otherwise keep its whole line in memory. Rows of one class share a copy.
func (c *textColumn) add(cell string) {
	const mostShared = 1 << 12
	kept, ok := c.known[cell]
	if !ok {
		if kept = strings.Clone(cell); len(c.known) < mostShared {
			c.known[kept] = kept
		}
	}
	c.cells = append(c.cells, kept)
}
