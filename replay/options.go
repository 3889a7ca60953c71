package replay

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"
)

const (
	defaultMaxRows  = 20_000_000
	defaultMaxBytes = 2 << 30
)

// A Column asks for a column of numbers or of text. Durations such as 0:01:30 or 1m30s are read as seconds.
type Column struct {
	// Name is the key in [Log.Values] or [Log.Text], and the option that errors name when the column is not found.
	Name string
	// Header is the column's name in the file, its position as "#2", or the
	// difference of two columns of times as "end-start". The default is Name.
	Header string
	// Signed allows negative numbers, which in a duration or an amount are a fault of the log.
	Signed bool
	// Text keeps the cells as text, in [Log.Text].
	Text bool
	// Optional allows empty cells, which as numbers are NaN. It also allows
	// the file to lack the column, and then the log has no such key.
	Optional bool
	// Unit is what a plain number counts, as in [Options.Unit], and converts it to
	// seconds. With "auto" the column is a length of time on the scale of [Log.Times]:
	// a unit in its header, as in "work (min)", is used, and a doubt is noted.
	// Without a Unit, plain numbers stay as they are. Messages call it NAME_unit.
	Unit string
}

// Options say which columns to read, and settle what a file leaves open.
// They are mostly text, so that a program can pass on what its user typed.
// Messages spell them in lower case: dates=dmy is Dates: "dmy", max_rows is MaxRows.
type Options struct {
	// Time is the column of arrival times: its name, its position as "#1", or
	// columns joined as "date+time". It is empty for a sample or another plain table.
	// Names match whatever their case, spaces and underscores.
	Time string
	// Gaps says that the Time column holds the time since the arrival before.
	Gaps bool
	// Values are the other columns.
	Values []Column
	// Where keeps only some rows: "class=A", "class=A|B", or "class=A,status!=lost" for both conditions.
	Where string

	// Separator is "comma", "semicolon", "tab", "pipe", "space" or "none".
	Separator string
	// Decimal is the decimal mark: "point" or "comma". The other one may group thousands.
	Decimal string
	// Dates is the order within a date such as 01/02/03: "dmy", "mdy" or "ymd".
	Dates string
	// Zone is the zone of dates that have no offset, such as "Europe/Paris" or "UTC".
	// Without it they are taken as written, with no daylight saving.
	Zone string
	// Clock says what it means when a clock time comes round again, after midnight
	// or at the end of daylight saving: "forward" (rows are in order, so a step back
	// is a new round), "nearest" (each row is as near as can be to the one before)
	// or "once" (there is one round only).
	Clock string
	// Unit is what a plain number in the time column counts: "ns", "us", "ms", "s",
	// "min", "h" or "day". Times are converted from it to seconds; for values see [Column.Unit].
	// "hhmm" and "hhmmss" read 855 and 85500 as 08:55, and "m:ss" reads 01:10 as 70 seconds.
	Unit string
	// Durations says whether a value or a gap such as 1:30 is "h:mm" or "m:ss".
	Durations string
	// Skip lists lines to leave out, such as "2,40-45,900-". The item "bad"
	// leaves out every row with a bad cell, unless most rows have one.
	Skip string

	// MaxRows limits the rows of data. The default is 20 million.
	MaxRows int
	// MaxBytes limits the size after decompression. The default is 2 GiB, and less
	// for gzip that expands more than 200 times. Setting it lifts that second limit.
	MaxBytes int64

	// OptionPrefix goes before each option that a message suggests, so that the
	// advice can be copied. A command line would give "-set ".
	OptionPrefix string
}

// A job is one reading of one file: the checked options, and the notes so far.
type job struct {
	Options
	ctx        context.Context
	file       string
	location   *time.Location // nil without the zone option
	skipped    skipList
	conditions []condition
	wants      []want
	notes      []string
}

func newJob(ctx context.Context, file string, opts Options) (*job, *fault) {
	j := &job{Options: opts, ctx: ctx, file: file}
	j.Values = slices.Clone(j.Values)
	type choice struct {
		name    string
		value   *string
		choices []string
	}
	units := []string{"ns", "us", "ms", "s", "min", "h", "day", "hhmm", "hhmmss", "m:ss"}
	choices := []choice{
		{"separator", &j.Separator, []string{"comma", "semicolon", "tab", "pipe", "space", "none"}},
		{"decimal", &j.Decimal, []string{"point", "comma"}},
		{"dates", &j.Dates, []string{"dmy", "mdy", "ymd"}},
		{"clock", &j.Clock, []string{"forward", "nearest", "once"}},
		{"unit", &j.Unit, units},
		{"durations", &j.Durations, []string{"h:mm", "m:ss"}},
	}
	for i, c := range j.Values {
		choices = append(choices, choice{c.unitOption(), &j.Values[i].Unit, append([]string{autoUnit}, units...)})
	}
	for _, o := range choices {
		*o.value = strings.ToLower(*o.value)
		if *o.value != "" && !slices.Contains(o.choices, *o.value) {
			return nil, j.fail(place{}, "unknown %s %q", o.name, *o.value).use(o.name, o.choices...)
		}
	}
	if j.Zone != "" {
		var err error
		if j.location, err = time.LoadLocation(j.Zone); err != nil {
			return nil, j.fail(place{}, "%v: a zone is named after a city", err).use("zone", "Europe/Paris", "UTC")
		}
	}
	var ok bool
	if j.skipped, ok = parseSkipList(j.Skip); !ok {
		return nil, j.fail(place{}, "%q is not a list of lines to skip", j.Skip).use("skip", "2,40-45,900-", "bad")
	}
	if j.conditions, ok = parseWhere(j.Where); !ok {
		return nil, j.fail(place{}, "%q is not a condition on rows", j.Where).use("where", "COLUMN=VALUE", "COLUMN!=VALUE")
	}
	if j.Gaps && j.Time == "" {
		return nil, j.fail(place{}, "gaps need the column that holds them").use("time", "NAME")
	}
	if j.MaxRows < 0 || j.MaxBytes < 0 {
		return nil, j.fail(place{}, "max_rows and max_bytes cannot be negative")
	}
	j.MaxRows = cmp.Or(j.MaxRows, defaultMaxRows)
	if j.Time == "" && len(j.Values) == 0 {
		return nil, j.fail(place{}, "no column was asked for: give Options.Time or Options.Values")
	}
	names := map[string]bool{"": true}
	for _, c := range j.Values {
		if names[c.Name] {
			return nil, j.fail(place{}, "each of Options.Values needs a Name of its own, and %q is not one", c.Name)
		}
		if c.Text && (c.Signed || c.Unit != "") {
			return nil, j.fail(place{}, "the column %q is Text, which has no sign and no unit", c.Name)
		}
		names[c.Name] = true
	}
	j.wants = j.listWants()
	return j, nil
}

func (c Column) unitOption() string { return c.Name + "_unit" }

// spell writes out alternative settings of an option as the user would type them.
func (j *job) spell(option string, values ...string) string {
	settings := make([]string, len(values))
	for i, v := range values {
		if strings.ContainsAny(v, " ()[]&|;<>*?$'\"") || strings.ContainsFunc(v, unicode.IsControl) {
			v = fmt.Sprintf("%q", v)
		}
		settings[i] = j.OptionPrefix + option + "=" + v
	}
	return strings.Join(settings, " or ")
}
