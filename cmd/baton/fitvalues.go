package main

import (
	"cmp"
	"context"
	"fmt"
	"go/doc"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/stat"

	"github.com/batonsim/baton/dist/fit"
	"github.com/batonsim/baton/internal/display"
	"github.com/batonsim/baton/internal/sheet"
	"github.com/batonsim/baton/replay"
)

// advice is what to put in the model.
type advice struct {
	Go   string `json:"go"`
	Spec string `json:"spec,omitempty"` // the same for a parameter, if text can say it
}

func (a advice) sections(lead, parameter string) []sheet.Section {
	sections := []sheet.Section{{Title: "In the model", Lead: lead, Code: a.Go}}
	if a.Spec != "" {
		sections = append(sections, sheet.Section{
			Title: "On the command line", Lead: "For a parameter declared with experiment.Distribution:",
			Code: fmt.Sprintf(`-set "%s=%s"`, parameter, a.Spec),
		})
	}
	return sections
}

func (f *fitFlags) fitValues(ctx context.Context) (*finding, error) {
	column := replay.Column{Name: "column", Header: f.column, Signed: true, Unit: cmp.Or(f.input.columnUnit, "auto")}
	log, err := f.readColumn(ctx, &column)
	if err != nil {
		return nil, err
	}
	values := log.Values[column.Name]
	unit, err := f.convertFrom(log.Units[column.Name], "column_unit")
	if err != nil {
		return nil, err
	}
	r, err := fit.Values(values)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.input.path, err)
	}
	r.Notes = append(append([]string{}, log.Notes...), r.Notes...)
	if note := outlierNote(values, log.Lines, r); note != "" {
		r.Notes = slices.Insert(r.Notes, len(log.Notes), note)
	}

	name, least, greatest := variableFor(column.Header), slices.Min(values), slices.Max(values)
	best, fits := r.Best()
	var use advice
	var lead string
	switch {
	case fits:
		use, lead = drawFrom(best, unit, r.Zeros, name, least >= 0), "To draw from the best fit:"
		use.Go = name + " := " + use.Go
	case least == greatest:
		value := unit.number(display.Shortest(least))
		use.Spec, lead = "constant("+value+")", "The values do not vary:"
		use.Go = name + " := dist.Constant(" + value + ")"
	default:
		column.Name, lead = name, "Nothing fits. To draw from the values themselves:"
		use.Go = f.input.code(column) + unit.code(fmt.Sprintf("log.Values[%q]", name)) +
			fmt.Sprintf("%s := dist.Empirical(sim.Stream(%[1]q), log.Values[%[1]q])", name)
	}

	sections := append(fitTable("Fits", r), use.sections(lead, name)...)
	if !fits && len(r.Fits) > 0 {
		sections = append(sections, sheet.Section{
			Title: "With a formula", Lead: "If the model must have a formula, the first in rank is:",
			Code: name + " := " + drawFrom(r.Fits[0], unit, r.Zeros, name, least >= 0).Go,
		})
	}

	mean, stdDev := stat.MeanStdDev(values, nil)
	description := fmt.Sprintf("%d values from %s to %s, with a mean of %s and a standard deviation of %s.",
		r.Count, display.Number(least), display.Number(greatest), display.Number(mean), display.Number(stdDev))
	if r.Count == 1 {
		description = "One value."
	}
	return &finding{
		json: struct {
			*fit.Result
			advice
		}{r, use},
		page: sheet.Page{
			Title: f.title(column.Header), Description: description + unit.sentence(), Notes: r.Notes, Sections: sections,
		},
		charts: func() []sheet.Section { return fitCharts("Values", values, r) },
	}, nil
}

// readColumn takes the file's only column if none is named.
func (f *fitFlags) readColumn(ctx context.Context, column *replay.Column) (*replay.Log, error) {
	if column.Header != "" {
		return f.input.read(ctx, *column)
	}
	column.Header = "#1"
	second := replay.Column{Name: "second", Header: "#2", Optional: true, Text: true}
	log, err := f.input.read(ctx, *column, second)
	others := log
	if info, statErr := os.Stat(f.input.path); err != nil && statErr == nil && info.Mode().IsRegular() {
		// The first column may be bad only because it is not the one to fit.
		others, _ = f.input.read(ctx, replay.Column{Name: "first", Header: "#1", Optional: true, Text: true}, second)
	}
	if others != nil && slices.ContainsFunc(others.Text[second.Name], func(cell string) bool { return cell != "" }) {
		return nil, usagef("%s has several columns; name one with -column for a distribution, or with -time for arrivals", f.input.path)
	}
	if err != nil && others != nil {
		err = fmt.Errorf("%w\nNo column was named, so this is the first; name one with -column or -time", err)
	}
	return log, err
}

func (f *fitFlags) title(header string) string {
	if strings.HasPrefix(header, "#") {
		header = "Column " + header[1:]
	}
	return header + " in " + filepath.Base(f.input.path)
}

func fitTable(title string, r *fit.Result) []sheet.Section {
	if len(r.Fits) == 0 {
		return nil
	}
	best, _ := r.Best()
	table := [][]string{{"distribution", "AIC", "KS", "AD", "verdict"}}
	for _, f := range r.Fits {
		verdict := "plausible"
		if f.Rejected {
			verdict = "rejected"
		} else if f.Family == best.Family {
			verdict = "best"
		}
		table = append(table, []string{f.Spec, fmt.Sprintf("%.1f", f.AIC), fmt.Sprintf("%.3f", f.KS), fmt.Sprintf("%.2f", f.AD), verdict})
	}
	return []sheet.Section{{Title: title, Table: table, Lead: title +
		", ranked by AIC. KS and AD are the Kolmogorov-Smirnov and Anderson-Darling distances from the data. For all three, lower is better."}}
}

// drawFrom returns an expression. A fit of lengths of time is kept from going
// negative, which would stop a run.
func drawFrom(f fit.Fit, unit conversion, zeros float64, stream string, nonNegative bool) advice {
	function := strings.ToUpper(f.Family[:1]) + f.Family[1:]
	if f.Family == "lognormal" {
		function = "LogNormal"
	}
	spec := unit.spec(f)
	use := advice{Spec: spec, Go: fmt.Sprintf("dist.%s(sim.Stream(%q), %s", function, stream, spec[len(f.Family)+1:])}
	if nonNegative && f.CDF(0) > 1e-15 {
		use = advice{Spec: "bounded(" + use.Spec + ", 0, inf)", Go: "dist.Bounded(" + use.Go + ", 0, math.Inf(1))"}
	}
	if zeros > 0 {
		use = advice{Go: fmt.Sprintf("dist.Mapped(%s, func(x float64) float64 {\n\tif sim.Stream(%q).Float64() < %s {\n\t\treturn 0\n\t}\n\treturn x\n})",
			use.Go, stream, display.Digits(zeros, 3))}
	}
	return use
}

// variableFor makes "talkTime" of "Talk time (s)".
func variableFor(header string) string {
	header, _, _ = strings.Cut(header, "(")
	var name string
	for i, word := range strings.FieldsFunc(header, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		if word == strings.ToUpper(word) {
			word = strings.ToLower(word)
		}
		letters := []rune(word)
		if letters[0] = unicode.ToUpper(letters[0]); i == 0 {
			letters[0] = unicode.ToLower(letters[0])
		}
		name += string(letters)
	}
	taken := strings.Fields("sim dist math time process resource replay xlsx context log err")
	if !token.IsIdentifier(name) || doc.IsPredeclared(name) || slices.Contains(taken, name) {
		return "value"
	}
	return name
}
