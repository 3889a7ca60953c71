package experiment

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/batonsim/baton/replay"
)

const maxTableBytes = 64 << 20

// ReadScenarios calls [Experiment.AddScenario] for each row of a table, in any
// form that package replay reads. The table has a column "name", and one for each
// parameter that it changes. An empty cell changes nothing. A column such as "comment"
// is passed over. So is any other, with a note, unless it could be a misspelled parameter.
func (x *Experiment) ReadScenarios(ctx context.Context, path string) error {
	if err := x.model.Validate(); err != nil {
		return err
	}
	t := scenarioTable{path: path}
	if err := t.load(); err != nil {
		return markedError{ErrInput, fmt.Errorf("scenarios: %w", err)}
	}
	// The header comes first, because only it tells which columns hold numbers.
	log, err := t.read(ctx, nil)
	if err != nil {
		return err
	}
	var params []*declaration
	var columns []replay.Column
	var unknown []string
	for _, header := range log.Unread {
		d, err := x.model.paramForColumn(header)
		switch {
		case err != nil && slices.Contains([]string{"comment", "comments", "description", "note", "notes", "remark", "remarks"}, simplify(header)):
			continue
		case err != nil:
			unknown, columns = append(unknown, header), append(columns, replay.Column{Name: "text of " + header, Header: header, Optional: true, Text: true})
			continue
		case slices.Contains(params, d):
			return invalidf("%s has two columns for parameter %s", path, d.name)
		}
		params = append(params, d)
		columns = append(columns, replay.Column{Name: "text of " + d.name, Header: header, Optional: true, Text: true})
		if d.numeric {
			columns = append(columns, replay.Column{Name: "number of " + d.name, Header: header, Optional: true, Signed: true})
		}
	}
	if log, err = t.read(ctx, columns); err != nil {
		return err
	}
	for _, header := range unknown {
		if _, err := x.model.param(header); slices.ContainsFunc(log.Text["text of "+header], x.model.couldBeValue) {
			return fmt.Errorf("%s: %w; correct the header, or call the column comment", path, err)
		}
		log.Notes = append(log.Notes, fmt.Sprintf("the column %q is no parameter, and was passed over", header))
	}
	for row, name := range log.Text["name"] {
		values := map[string]string{}
		for _, d := range params {
			if value := cellValue(log, d, row); value != "" {
				values[d.name] = value
			}
		}
		if err := x.AddScenario(name, values); err != nil {
			return fmt.Errorf("%s: line %d: %w", path, log.Lines[row], err)
		}
	}
	for _, note := range log.Notes {
		x.tableNotes = append(x.tableNotes, "the table of scenarios: "+note)
	}
	return nil
}

// scenarioTable is kept in memory, since a pipe cannot be read twice.
type scenarioTable struct {
	path string
	data []byte
}

func (t *scenarioTable) load() error {
	file, err := os.Open(t.path)
	if err != nil {
		return err
	}
	defer file.Close()
	if t.data, err = io.ReadAll(io.LimitReader(file, maxTableBytes+1)); len(t.data) > maxTableBytes {
		return fmt.Errorf("%s has more than the %d MiB that a table of scenarios may have", t.path, maxTableBytes>>20)
	}
	return err
}

func (t *scenarioTable) read(ctx context.Context, columns []replay.Column) (*replay.Log, error) {
	// The reader's advice is cut off at this mark, since there are no options to give here.
	const advice = "\x00"
	log, err := replay.ReadContext(ctx, bytes.NewReader(t.data), replay.Options{
		Values:  append([]replay.Column{{Name: "name", Text: true}}, columns...),
		MaxRows: maxScenarios, MaxBytes: maxTableBytes, OptionPrefix: advice,
	})
	fault, ok := errors.AsType[*replay.Error](err)
	if !ok || ctx.Err() != nil {
		return log, cmp.Or(ctx.Err(), err)
	}
	fault.File = t.path
	text, _, advised := strings.Cut(strings.TrimPrefix(fault.Error(), "replay: "), advice)
	if i := strings.LastIndex(text, "; "); advised && i >= 0 {
		text = text[:i]
	}
	switch fault.Option {
	case "name":
		text += "; a table of scenarios has a column name, and one for each parameter that it changes"
	case "decimal":
		text += "; write the number so that it has one reading, as 1500 or 1.5"
	}
	return nil, markedError{ErrInput, errors.New(text)}
}

// cellValue returns a cell as the parameter takes it.
func cellValue(log *replay.Log, d *declaration, row int) string {
	text := log.Text["text of "+d.name][row]
	if !d.text && !d.numeric {
		return truthValue(text)
	}
	// Digits stay exact. A duration is not converted, since the parameter's unit is not known.
	if _, err := strconv.Atoi(text); err == nil || !d.numeric || strings.ContainsAny(strings.ToLower(text), ":dhms") {
		return text
	}
	if number := log.Values["number of "+d.name][row]; !math.IsNaN(number) {
		return formatFloat(number)
	}
	return text
}

// truthValue spells yes and no as a Bool takes them.
func truthValue(cell string) string {
	return cmp.Or(map[string]string{"yes": "true", "no": "false"}[strings.ToLower(cell)], cell)
}

// couldBeValue reports whether a cell looks like a number, or like the value of some parameter.
func (m Model) couldBeValue(cell string) bool {
	takes := func(p Parameter) bool {
		_, ok := p.declaration().canonical(cell)
		return ok
	}
	return cell != "" && (strings.ContainsAny(cell[:1], "0123456789+-.,") || truthValue(cell) != cell || slices.ContainsFunc(m.Params, takes))
}

// paramForColumn allows for case, spaces and underscores, where that leaves no doubt.
func (m Model) paramForColumn(header string) (*declaration, error) {
	d, err := m.param(header)
	similar := slices.DeleteFunc(slices.Clone(m.Params), func(p Parameter) bool { return simplify(p.Name()) != simplify(header) })
	if err != nil && len(similar) == 1 {
		return similar[0].declaration(), nil
	}
	return d, err
}

func simplify(name string) string {
	return strings.NewReplacer(" ", "", "_", "", "-", "").Replace(strings.ToLower(name))
}
