// Package sheet describes a page of text, tables and charts that comes from no
// simulation, such as that of "baton fit". Package report draws it in its style.
package sheet

// Page is a whole page.
type Page struct {
	Title, Description string
	Notes              []string
	Sections           []Section
}

// Section shows those of its parts that are not empty, in this order.
type Section struct {
	Title, Lead string
	Table       [][]string // the first row is the header, and the first cell of a row its name
	Code        string
	Charts      []Chart
}

// Chart is one pair of axes.
type Chart struct {
	Title, Caption string
	XLabel, YLabel string
	XTicks         map[float64]string // if nil, round numbers
	YMax           float64            // if above 0, lines are cut off there
	Series         []Series
}

// Series is one thing that a chart draws.
type Series struct {
	Label string // for the legend; may be empty
	Shape Shape
	X, Y  []float64
}

// Shape is how a series is drawn.
type Shape int

// The shapes. For Bars, X has the edges, and so one number more than Y.
const (
	Line Shape = iota
	Points
	Bars
)
