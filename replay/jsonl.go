package replay

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"regexp"
	"slices"
	"strings"
)

const (
	maxKeys  = 1000
	maxDepth = 8
)

// startsJSON reports whether the coming lines begin an object, or an array of objects.
func startsJSON(in *lines) bool {
	start := ""
	for i := 0; i < 3 && len(start) < 3; i++ {
		l, _ := in.peek(i)
		start += strings.Join(strings.Fields(l.text[:min(len(l.text), 64)]), "")
	}
	return strings.HasPrefix(start, `{"`) || strings.HasPrefix(start, `[{"`)
}

// layoutOfObjects makes a header of the keys in the first objects, in the order in which they appear.
func (j *job) layoutOfObjects(in *lines) (*layout, *fault) {
	lines := in.preview()
	header := row{separator: ','} // As in a file with commas, a point is decimal.
	keys := map[string]int{}
	for _, l := range lines {
		members := map[string]string{}
		if err := flatten(objectIn(l.text), 0, func(key, value string) { members[key] = value }); err != nil {
			continue
		}
		fresh := slices.DeleteFunc(slices.Sorted(maps.Keys(members)), func(key string) bool { _, known := keys[key]; return known })
		fresh = fresh[:min(len(fresh), maxKeys-len(keys))]
		at := map[string]int{}
		for _, key := range fresh {
			at[key] = strings.Index(l.text, key[strings.LastIndex(key, ".")+1:]+`"`)
		}
		slices.SortStableFunc(fresh, func(a, b string) int { return at[a] - at[b] })
		for _, key := range fresh {
			keys[key], header.cells = len(keys), append(header.cells, key)
		}
	}
	if len(keys) == 0 {
		return nil, j.fail(place{line: lines[0].number}, "this is JSON, but not JSON Lines, which has one whole object on each line; jq -c '.[]' makes that of an array")
	}
	if _, enough := j.countFound(header.cells); !enough {
		header.first = lines[0].number
		return nil, j.missingColumn(header)
	}
	l, f := j.layoutOf(in, header)
	if f == nil {
		l.keys = keys
	}
	return l, f
}

// objectIn sets aside the brackets and commas of an array that has an object on each line.
func objectIn(text string) []byte {
	object := []byte(strings.TrimRight(strings.TrimLeft(text, "[, \t\x1e"), "], \t"))
	if (strings.Contains(text, "NaN") || strings.Contains(text, "Infinity")) && !json.Valid(object) {
		return notFinite.ReplaceAll(object, []byte("${1}null"))
	}
	return object
}

// notFinite matches what Python writes for numbers that JSON does not have.
var notFinite = regexp.MustCompile(`([:,\[] ?)(NaN|-?Infinity)`)

// flatten passes on the members of an object. Those of an object within it have keys such as "request.ms".
func flatten(object []byte, depth int, member func(key, value string)) error {
	var members map[string]json.RawMessage
	if err := json.Unmarshal(object, &members); err != nil {
		if _, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			return errors.New("it is another kind of value")
		}
		return err
	}
	for key, raw := range members {
		switch {
		case raw[0] == '{' && depth < maxDepth:
			// A key that has a point of its own wins, whatever the order of the map.
			_ = flatten(raw, depth+1, func(inner, value string) { // It was valid as a part of the whole.
				if _, taken := members[key+"."+inner]; !taken {
					member(key+"."+inner, value)
				}
			})
		case raw[0] == '"' && bytes.IndexByte(raw, '\\') >= 0:
			var text string
			_ = json.Unmarshal(raw, &text)
			member(key, text)
		case raw[0] == '"':
			member(key, string(raw[1:len(raw)-1]))
		case string(raw) == "null":
			member(key, "")
		default:
			member(key, string(raw))
		}
	}
	return nil
}

// startObject makes a row of a line of JSON. A key that it lacks is an empty cell.
func (r *row) startObject(l line, keys map[string]int) {
	*r = row{separator: r.separator, cells: r.cells[:0], first: l.number, last: l.number, text: l.text}
	object := objectIn(l.text)
	if len(object) == 0 {
		return
	}
	r.cells = append(r.cells, make([]string, len(keys))...)
	r.invalid = flatten(object, 0, func(key, value string) {
		if column, ok := keys[key]; ok {
			r.cells[column] = value
		}
	})
}
