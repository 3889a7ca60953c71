package experiment

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/batonsim/baton/internal/display"
)

// Param is a parameter whose values have type T. It holds no value itself, so
// it can be a package variable that all replications share.
type Param[T any] struct {
	decl  *declaration
	parse func(string) (T, error)
}

// Parameter is a [Param] of any type.
type Parameter interface {
	// Name returns the name by which the parameter is set.
	Name() string
	// Usage says what the parameter means, which values it takes, and its default.
	Usage() string

	declaration() *declaration
}

// Values is what parameters are read from: a [*Replication], or the argument
// of a model's Check or Warn.
type Values interface {
	value(d *declaration) string
}

// Get returns the parameter's value. Reading one that is not among the
// model's Params fails the replication.
func (p Param[T]) Get(v Values) T {
	text := v.value(p.decl)
	if p.parse == nil {
		var zero T
		return zero
	}
	value, _ := p.parse(text) // checked when it was set
	return value
}

// Name returns the name by which the parameter is set.
func (p Param[T]) Name() string {
	if p.decl == nil {
		return ""
	}
	return p.decl.name
}

// Usage says what the parameter means, which values it takes, and its default.
func (p Param[T]) Usage() string {
	d := p.decl
	switch {
	case d == nil:
		return ""
	case d.fallback == "":
		return fmt.Sprintf("%s (%s)", d.doc, d.valid)
	}
	return fmt.Sprintf("%s (%s; default %s)", d.doc, d.valid, d.fallback)
}

func (p Param[T]) declaration() *declaration { return p.decl }

// declaration is the part of a parameter that does not depend on its type.
type declaration struct {
	name, doc      string
	fallback       string // the default
	valid          string // describes the values, as in "a whole number, at least 1"
	text           bool   // its values are strings in JSON
	numeric, whole bool
	bounds         []Bound
	choices        []string
	file           bool
	required       bool                        // it may not stay empty
	canonical      func(string) (string, bool) // the one spelling of a valid value
	explain        func(string) error          // why a value is not valid; nil if valid says enough
}

func (d *declaration) setting(value string) (Setting, error) {
	canonical, ok := d.canonical(value)
	if !ok && d.explain != nil {
		return Setting{}, invalidf("parameter %s: %q is not valid: %v", d.name, value, d.explain(value))
	}
	if !ok {
		return Setting{}, invalidf("parameter %s: %q is not valid; it takes %s", d.name, value, d.valid)
	}
	return Setting{Name: d.name, Value: canonical, Text: d.text}, nil
}

// Int declares a parameter that is a whole number.
func Int(name string, fallback int, doc string, bounds ...Bound) Param[int] {
	return Param[int]{parse: strconv.Atoi, decl: &declaration{
		name: name, doc: doc, fallback: strconv.Itoa(fallback), valid: describe("a whole number", bounds), numeric: true, whole: true, bounds: bounds,
		canonical: func(s string) (string, bool) {
			n, err := strconv.Atoi(strings.TrimSpace(s))
			return strconv.Itoa(n), err == nil && within(float64(n), bounds)
		},
	}}
}

// Float declares a parameter that is a finite number.
func Float(name string, fallback float64, doc string, bounds ...Bound) Param[float64] {
	parse := func(s string) (float64, error) { return strconv.ParseFloat(s, 64) }
	return Param[float64]{parse: parse, decl: &declaration{
		name: name, doc: doc, fallback: formatFloat(fallback), valid: describe("a number", bounds), numeric: true, bounds: bounds,
		canonical: func(s string) (string, bool) {
			x, err := parse(strings.TrimSpace(s))
			return formatFloat(x), err == nil && finite(x) && within(x, bounds)
		},
	}}
}

// Bool declares a parameter that is true or false.
func Bool(name string, fallback bool, doc string) Param[bool] {
	return Param[bool]{parse: strconv.ParseBool, decl: &declaration{
		name: name, doc: doc, fallback: strconv.FormatBool(fallback), valid: "true or false",
		canonical: func(s string) (string, bool) {
			b, err := strconv.ParseBool(strings.TrimSpace(s))
			return strconv.FormatBool(b), err == nil
		},
	}}
}

// String declares a parameter that is any text.
func String(name, fallback, doc string) Param[string] {
	return textParam(&declaration{name: name, doc: doc, fallback: fallback, valid: "text"}, utf8.ValidString)
}

// Choice declares a parameter that is one of the choices, which include the default.
func Choice(name, fallback, doc string, choices ...string) Param[string] {
	choices = slices.Clone(choices)
	d := &declaration{name: name, doc: doc, fallback: fallback, valid: "one of " + strings.Join(choices, ", "), choices: choices}
	return textParam(d, func(s string) bool { return slices.Contains(choices, s) })
}

// File declares a parameter that is the path of an input file, and is empty
// by default. Results files and assignments hold the SHA-256 of the contents, so
// results that come from different contents are never mixed.
func File(name, doc string) Param[string] {
	return textParam(&declaration{name: name, doc: doc, valid: "the path of a file", file: true}, utf8.ValidString)
}

// RequiredFile declares a [File] without which the model cannot run. An
// experiment that leaves it empty is refused.
func RequiredFile(name, doc string) Param[string] {
	p := File(name, doc)
	p.decl.valid, p.decl.required = "the path of a file; required", true
	return p
}

func textParam(d *declaration, valid func(string) bool) Param[string] {
	d.text = true
	d.canonical = func(s string) (string, bool) { return s, valid(s) }
	return Param[string]{decl: d, parse: func(s string) (string, error) { return s, nil }}
}

// Bound limits the values of an [Int] or a [Float].
type Bound struct {
	limit         float64
	upper, strict bool
}

// AtLeast allows x and more.
func AtLeast(x float64) Bound { return Bound{limit: x} }

// Above allows only more than x.
func Above(x float64) Bound { return Bound{limit: x, strict: true} }

// AtMost allows x and less.
func AtMost(x float64) Bound { return Bound{limit: x, upper: true} }

// Below allows only less than x.
func Below(x float64) Bound { return Bound{limit: x, upper: true, strict: true} }

func (b Bound) allows(x float64) bool {
	if x == b.limit {
		return !b.strict
	}
	return b.upper == (x < b.limit)
}

func (b Bound) words() string {
	switch {
	case b.upper && b.strict:
		return "below"
	case b.upper:
		return "at most"
	case b.strict:
		return "above"
	}
	return "at least"
}

func within(x float64, bounds []Bound) bool {
	return !slices.ContainsFunc(bounds, func(b Bound) bool { return !b.allows(x) })
}

func describe(kind string, bounds []Bound) string {
	for _, b := range bounds {
		kind += ", " + b.words() + " " + formatFloat(b.limit)
	}
	return kind
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func formatFloat(x float64) string { return display.Shortest(x) }
