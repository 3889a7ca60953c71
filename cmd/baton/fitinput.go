package main

import (
	"context"
	"flag"
	"fmt"
	"path/filepath"
	"reflect"
	"strings"
	_ "time/tzdata" // -zone must work on machines that have no zone database

	"github.com/batonsim/baton/replay"
	"github.com/batonsim/baton/replay/xlsx"
)

// input is the file, and how to read it.
type input struct {
	path, sheet, columnUnit string
	options                 replay.Options
}

// declare makes a flag of each option that the reader's messages can name.
func (in *input) declare(f *flag.FlagSet) {
	o := &in.options
	f.Func("where", "keep only the rows that meet a `condition`, such as class=A or status!=lost; repeatable", addTo(&o.Where))
	f.StringVar(&in.sheet, "sheet", "", "the `name` of the workbook's sheet")
	f.BoolVar(&o.Gaps, "gaps", false, "the column of -time holds the gaps between arrivals")
	f.StringVar(&o.Unit, "unit", "", "the `unit` of plain numbers in -time, such as ms, min or day; they become seconds")
	f.StringVar(&in.columnUnit, "column_unit", "", "the `unit` of plain numbers in -column; they become seconds")
	f.StringVar(&o.Separator, "separator", "", "what separates cells: `comma|semicolon|tab|pipe|space|none`")
	f.StringVar(&o.Decimal, "decimal", "", "the decimal mark: `point|comma`")
	f.StringVar(&o.Dates, "dates", "", "the order within a date: `dmy|mdy|ymd`")
	f.StringVar(&o.Zone, "zone", "", "the `zone` of local time, such as Europe/Paris")
	f.StringVar(&o.Clock, "clock", "", "how times of day pass midnight: `forward|nearest|once`")
	f.StringVar(&o.Durations, "durations", "", "what a value such as 1:30 means: `h:mm|m:ss`")
	f.Func("skip", "`lines` to leave out, such as 2,40-45; bad for all bad rows; repeatable", addTo(&o.Skip))
	f.IntVar(&o.MaxRows, "max_rows", 0, "read at most `n` rows (default 20 million)")
	f.Int64Var(&o.MaxBytes, "max_bytes", 0, "read at most `n` bytes (default 2 GiB)")
}

// addTo makes a repeated flag add to a list, so that its first value is not lost.
func addTo(list *string) func(string) error {
	return func(text string) error {
		if *list != "" && text != "" {
			*list += ","
		}
		*list += text
		return nil
	}
}

func (in *input) read(ctx context.Context, columns ...replay.Column) (*replay.Log, error) {
	options := in.options
	options.Values, options.OptionPrefix = columns, "-"
	return xlsx.ReadFile(ctx, in.path, in.sheet, options)
}

// code is Go that does what read does.
func (in *input) code(columns ...replay.Column) string {
	fields := literalFields(in.options)
	for _, c := range columns {
		fields = append(fields, "Values: []replay.Column{{"+strings.Join(literalFields(c), ", ")+"}}")
	}
	call := fmt.Sprintf("replay.ReadFile(%q", in.path)
	if in.sheet != "" || strings.HasPrefix(strings.ToLower(filepath.Ext(in.path)), ".xls") {
		call = fmt.Sprintf("xlsx.ReadFile(context.Background(), %q, %q", in.path, in.sheet)
	}
	return fmt.Sprintf("log, err := %s, replay.Options{%s})\nif err != nil {\n\treturn err\n}\n", call, strings.Join(fields, ", "))
}

// literalFields spells the fields of a struct that are set.
func literalFields[T replay.Options | replay.Column](s T) (fields []string) {
	for field, value := range reflect.ValueOf(s).Fields() {
		if !value.IsZero() {
			fields = append(fields, fmt.Sprintf("%s: %#v", field.Name, value))
		}
	}
	return fields
}
