package main

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/batonsim/baton/dist/fit"
	"github.com/batonsim/baton/internal/display"
	"github.com/batonsim/baton/internal/timeunit"
)

// conversion takes the advice from the unit of the data to that of the model.
// The fits stay in the unit of the data, whose rounding they allow for.
type conversion struct {
	from, to string // empty if unknown, and if not asked for
}

func (f *fitFlags) setModelUnit(text string) error {
	if f.modelUnit = text; timeunit.Length(text) == 0 {
		return errors.New("the units are ns, us, ms, s, min, h, day and week")
	}
	return nil
}

// convertFrom refuses to guess. option is the flag that gives the unit of the data.
func (f *fitFlags) convertFrom(unit, option string) (conversion, error) {
	if unit == "" && f.modelUnit != "" {
		return conversion{}, usagef("-model_unit needs the unit of the data, which the file does not give; add -%s=min or the like", option)
	}
	return conversion{unit, f.modelUnit}, nil
}

func (c conversion) changes() bool { return c.apply(1) != 1 }

func (c conversion) apply(x float64) float64 {
	if c.to == "" {
		return x
	}
	return x * float64(timeunit.Length(c.from)) / float64(timeunit.Length(c.to))
}

// sentence says which unit the figures and the code have. It begins a new line.
func (c conversion) sentence() string {
	switch {
	case c.from == "":
		return ""
	case c.to == "":
		return "\nThe unit is " + c.from + ". If your model counts in another, give that as -model_unit."
	}
	return "\nThe data is in " + c.from + ", and the code for the model in " + c.to + "."
}

// number converts a number as text, and keeps at least its digits.
func (c conversion) number(text string) string { return c.rewrite(text, c.apply) }

func (c conversion) rewrite(text string, change func(float64) float64) string {
	if !c.changes() {
		return text
	}
	x, _ := strconv.ParseFloat(text, 64) // this program wrote it
	return display.Digits(change(x), min(max(len(text), 4), 17))
}

// spec is f.Spec for the model.
func (c conversion) spec(f fit.Fit) string {
	words := strings.Split(f.Spec[len(f.Family)+1:len(f.Spec)-1], ", ")
	switch f.Family {
	case "lognormal":
		words[0] = c.rewrite(words[0], func(mu float64) float64 { return mu + math.Log(c.apply(1)) })
	case "gamma", "weibull", "pareto": // a shape and a scale
		words[1] = c.number(words[1])
	default:
		for i := range words {
			words[i] = c.number(words[i])
		}
	}
	return f.Family + "(" + strings.Join(words, ", ") + ")"
}

// code converts a slice in place.
func (c conversion) code(slice string) string {
	if !c.changes() {
		return ""
	}
	operation := "*= " + display.Shortest(c.apply(1))
	if c.apply(1) < 1 {
		operation = "/= " + display.Shortest(conversion{c.to, c.from}.apply(1))
	}
	return "for i := range " + slice + " {\n\t" + slice + "[i] " + operation + "\n}\n"
}
