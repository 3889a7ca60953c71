package report

import (
	"html/template"
	"image/color"
	"io"
	"maps"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/internal/sheet"
)

// Kernel is the seam for Baton's other packages. It cannot be called from
// outside them, and is not part of the API.
func Kernel(_ seal.Key, w io.Writer, page sheet.Page) error {
	layout, err := template.ParseFS(assets, "assets/sheet.html", "assets/page.html")
	if err != nil {
		return err
	}
	type section struct {
		sheet.Section
		Figures []figure
	}
	sections := make([]section, len(page.Sections))
	for i, s := range page.Sections {
		sections[i].Section = s
		for _, c := range s.Charts {
			sections[i].Figures = append(sections[i].Figures, sheetFigure(c))
		}
	}
	return layout.Execute(w, struct {
		sheet.Page
		Sections []section
		Style    template.CSS
	}{page, sections, template.CSS(bundle("page.css", "sheet.css"))})
}

func sheetFigure(given sheet.Chart) figure {
	f := figure{Title: given.Title, Caption: given.Caption}
	c := newChart(given.XLabel)
	c.Y.Label.Text = given.YLabel
	all, used := pens(), 0
	for _, s := range given.Series {
		p := all[used%len(all)]
		var points plotter.XYs
		for i, y := range s.Y {
			points = append(points, plotter.XY{X: s.X[i], Y: y})
			if s.Shape == sheet.Bars {
				points = append(points, plotter.XY{X: s.X[i+1], Y: y})
			}
		}
		var legend key
		switch s.Shape {
		case sheet.Bars:
			fill := color.NRGBA{0xa9, 0xb8, 0xc9, 0xff}
			c.addArea(append(points, plotter.XY{X: s.X[len(s.Y)]}, plotter.XY{X: s.X[0]}), fill)
			legend = areaKey(s.Label, fill)
		case sheet.Points:
			style := all[0].glyph()
			style.Radius = 1.8
			c.Add(&plotter.Scatter{XYs: drawablePoints(points), GlyphStyle: style})
			legend = all[0].key(s.Label, true)
			used++
		case sheet.Line:
			c.addLine(points, p)
			legend = p.key(s.Label, false)
			used++
		}
		if s.Label != "" {
			f.Keys = append(f.Keys, legend)
		}
	}
	if given.YMax > 0 {
		c.Y.Max = min(c.Y.Max, given.YMax)
	}
	if given.XTicks != nil {
		var ticks plot.ConstantTicks
		for _, x := range slices.Sorted(maps.Keys(given.XTicks)) {
			ticks = append(ticks, plot.Tick{Value: x, Label: given.XTicks[x]})
		}
		c.X.Tick.Marker = ticks
	}
	f.SVG = c.svg()
	return f
}
