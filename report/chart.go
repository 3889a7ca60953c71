package report

import (
	"bytes"
	"fmt"
	"html/template"
	"image/color"
	"math"
	"regexp"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

const (
	chartWidth, chartHeight = 360, 200
	chartFontSize           = 11
	// maxDrawable leaves room for the arithmetic of an axis.
	maxDrawable = 1e300
)

// figure is a chart as the page shows it. Titles and keys are HTML, not part
// of the drawing, so that they wrap and can be read aloud.
type figure struct {
	Title, Caption string
	Keys           []key
	SVG            template.HTML // empty if there is nothing to draw
	Times          string        // for a cursor, if the axis is the time of the run
}

type key struct {
	Label  string
	Sample template.HTML
}

func (f figure) size() int {
	n := 200 + len(f.Times) + len(f.SVG) + escapedBytes*(2*len(f.Title)+2*len(f.Caption))
	for _, k := range f.Keys {
		n += 20 + len(k.Sample) + escapedBytes*len(k.Label)
	}
	return n
}

// pen is a way to draw a line. Pens differ in dashes and marker too, so that
// nothing depends on color alone.
type pen struct {
	color  color.NRGBA
	dashes []vg.Length
	marker draw.GlyphDrawer
}

// pens have the colors of Okabe and Ito, which suit the common kinds of color blindness.
func pens() []pen {
	return []pen{
		{color.NRGBA{0x00, 0x72, 0xb2, 0xff}, nil, draw.CircleGlyph{}},
		{color.NRGBA{0xd5, 0x5e, 0x00, 0xff}, []vg.Length{6, 3}, draw.BoxGlyph{}},
		{color.NRGBA{0x00, 0x9e, 0x73, 0xff}, []vg.Length{2, 2}, draw.PyramidGlyph{}},
		{color.NRGBA{0xcc, 0x79, 0xa7, 0xff}, []vg.Length{7, 2, 2, 2}, draw.RingGlyph{}},
		{color.NRGBA{0x22, 0x22, 0x22, 0xff}, []vg.Length{4, 3}, draw.SquareGlyph{}},
		{color.NRGBA{0xe6, 0x9f, 0x00, 0xff}, []vg.Length{11, 3}, draw.TriangleGlyph{}},
	}
}

func (p pen) line() draw.LineStyle {
	return draw.LineStyle{Color: p.color, Width: 1.4, Dashes: p.dashes}
}

func (p pen) glyph() draw.GlyphStyle {
	return draw.GlyphStyle{Color: p.color, Radius: 3.2, Shape: p.marker}
}

func (p pen) tint(alpha uint8) color.Color {
	return color.NRGBA{p.color.R, p.color.G, p.color.B, alpha}
}

func (p pen) solid() pen {
	p.dashes = nil
	return p
}

func (p pen) key(label string, marked bool) key {
	return newKey(label, func(c draw.Canvas) {
		c.StrokeLine2(p.line(), c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
		if marked {
			c.DrawGlyph(p.glyph(), c.Center())
		}
	})
}

func areaKey(label string, fill color.Color) key {
	return newKey(label, func(c draw.Canvas) {
		c.SetColor(fill)
		c.Fill(c.Path())
	})
}

func newKey(label string, paint func(draw.Canvas)) key { return key{label, svg(28, 10, paint)} }

// chart is a plot in the page's style.
type chart struct{ *plot.Plot }

func newChart(xLabel string) chart {
	p := plot.New()
	p.BackgroundColor = nil
	p.X.Label.Text = xLabel
	ink := color.Gray{Y: 0x44}
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		for _, style := range []*draw.TextStyle{&axis.Label.TextStyle, &axis.Tick.Label} {
			style.Font.Variant, style.Font.Size, style.Color = "Sans", chartFontSize, ink
		}
		axis.Color, axis.Tick.Color, axis.Tick.Length, axis.Padding = ink, ink, 4, 2
		axis.Tick.Marker = roundTicks{}
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = nil, color.Gray{Y: 0xe2}
	p.Add(grid)
	return chart{p}
}

// addLine, like addArea, leaves out the points that cannot be drawn.
func (c chart) addLine(points plotter.XYs, p pen) {
	if points = drawablePoints(points); len(points) > 0 {
		c.Add(&plotter.Line{XYs: points, LineStyle: p.line()})
	}
}

func (c chart) addArea(outline plotter.XYs, fill color.Color) {
	if outline = drawablePoints(outline); len(outline) > 2 {
		c.Add(&plotter.Polygon{XYs: []plotter.XYs{outline}, Color: fill})
	}
}

func drawablePoints(points plotter.XYs) (kept plotter.XYs) {
	for _, p := range points {
		if math.Abs(p.X) < maxDrawable && math.Abs(p.Y) < maxDrawable {
			kept = append(kept, p)
		}
	}
	return kept
}

// fromZero makes heights comparable, and labels whole numbers only if whole.
func (c chart) fromZero(whole bool) {
	c.Y.Min = min(c.Y.Min, 0)
	if c.Y.Max <= c.Y.Min {
		c.Y.Max = c.Y.Min + 1
	}
	c.Y.Tick.Marker = roundTicks{whole: whole}
}

func (c chart) svg() template.HTML {
	if !finite(c.X.Min) || !finite(c.Y.Min) || !finite(c.Y.Max) {
		return ""
	}
	widen(&c.X)
	widen(&c.Y)
	c.Y.Max += (c.Y.Max - c.Y.Min) / 20
	return svg(chartWidth, chartHeight, func(canvas draw.Canvas) { c.Draw(inset(canvas)) })
}

func inset(canvas draw.Canvas) draw.Canvas { return draw.Crop(canvas, 2, -6, 2, -2) }

// times gives the ends of the axis of a chart that has been drawn, and where
// they are, as shares of its width.
func (c chart) times() string {
	if !finite(c.X.Min) || !finite(c.Y.Min) || !finite(c.Y.Max) {
		return ""
	}
	area := c.DataCanvas(inset(draw.New(vgsvg.New(chartWidth, chartHeight))))
	return fmt.Sprintf("%v %v %.4f %.4f", c.X.Min, c.X.Max, area.Min.X/chartWidth, area.Max.X/chartWidth)
}

// widen gives some range to an axis that has next to none.
func widen(axis *plot.Axis) {
	if size := max(math.Abs(axis.Min), math.Abs(axis.Max)); axis.Max-axis.Min <= max(size*1e-9, 1/maxDrawable) {
		margin := size / 10
		if size < 1e-200 {
			margin = 1
		}
		axis.Min, axis.Max = axis.Min-margin, axis.Max+margin
	}
}

// fontStyle is what the canvas repeats in every text, and the style sheet overrides.
var fontStyle = regexp.MustCompile(`\n\tstyle="font-family:[^"]*"`)

// svg is safe to embed because the canvas escapes all text, and puts none into attributes.
func svg(width, height vg.Length, paint func(draw.Canvas)) template.HTML {
	canvas := vgsvg.New(width, height)
	paint(draw.New(canvas))
	var b bytes.Buffer
	_, _ = canvas.WriteTo(&b) // a buffer cannot fail
	drawing := fontStyle.ReplaceAll(b.Bytes()[bytes.Index(b.Bytes(), []byte("<g ")):], nil)
	return template.HTML(fmt.Sprintf(`<svg viewBox="0 0 %g %g" aria-hidden="true">%s`, width, height, drawing))
}
