package replay

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// A want is what an option asks of the header.
type want struct {
	option, header string
	optional       bool
	spellings      []selection[string] // the first that the header has is meant
}

// A selection is one column, or several joined by "+", less those that follow a "-".
type selection[T any] struct{ columns, minus []T }

func (s selection[T]) all() []T { return slices.Concat(s.columns, s.minus) }

// listWants returns the time, the values and the columns of where, in that order.
func (j *job) listWants() (wants []want) {
	add := func(option, header string, optional bool, more ...selection[string]) {
		wants = append(wants, want{option, header, optional, append([]selection[string]{{columns: []string{header}}}, more...)})
	}
	if j.Time != "" {
		var joined []selection[string]
		for _, names := range joinings(j.Time)[1:] {
			joined = append(joined, selection[string]{columns: names})
		}
		add("time", j.Time, false, joined...)
	}
	for _, c := range j.Values {
		if header := cmp.Or(c.Header, c.Name); c.Text {
			add(c.Name, header, c.Optional)
		} else {
			add(c.Name, header, c.Optional, differences(header)...)
		}
	}
	for _, c := range j.conditions {
		add("where", c.column, false)
	}
	return wants
}

// joinings are the ways to read "date+time". A name may have a plus sign of its own.
func joinings(text string) [][]string {
	ways := [][]string{{text}}
	if date, clock, ok := strings.Cut(text, "+"); ok {
		ways = append(ways, []string{date, clock})
		if strings.Contains(clock, "+") {
			ways = append(ways, strings.Split(text, "+"))
		}
	}
	return ways
}

// differences are the ways to read "end-start". A name may have hyphens of its own.
func differences(text string) (ways []selection[string]) {
	for i, r := range text {
		if r != '-' {
			continue
		}
		for _, end := range joinings(strings.TrimSpace(text[:i])) {
			for _, start := range joinings(strings.TrimSpace(text[i+1:])) {
				ways = append(ways, selection[string]{end, start})
			}
		}
	}
	return ways
}

// in returns the spelling whose names are all among the cells.
func (w want) in(cells []string) (selection[string], bool) {
	for _, s := range w.spellings {
		if !slices.ContainsFunc(s.all(), func(name string) bool { return len(find(cells, name)) == 0 }) {
			return s, true
		}
	}
	return selection[string]{}, false
}

// positions returns the columns, from 1, if the want has no name among them.
func (w want) positions() (positions []int) {
	for _, s := range w.spellings {
		positions = nil
		for _, name := range s.all() {
			positions = append(positions, position(name))
		}
		if !slices.Contains(positions, 0) {
			return positions
		}
	}
	return nil
}

// position reads "#3" as 3, and a name as 0.
func position(name string) int {
	digits, ok := strings.CutPrefix(name, "#")
	if n, err := strconv.Atoi(digits); ok && err == nil && n > 0 {
		return n
	}
	return 0
}

func positionName(index int) string { return "#" + strconv.Itoa(index+1) }

// key is what remains of a name when its spelling is set aside.
func key(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || strings.ContainsRune("_-.'#;", r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFC.String(tidy(name)))
}

// find returns the columns that a name means. An exact match wins over loose
// ones, and those over names that go on with a unit in brackets.
func find(cells []string, name string) []int {
	if n := position(name); n > 0 {
		if n > len(cells) {
			return nil
		}
		return []int{n - 1}
	}
	var exact, loose, withUnit []int
	wanted := key(name)
	for i, cell := range cells {
		switch bracket := strings.LastIndexAny(cell, "(["); {
		case cell == "" || name == "":
		case strings.TrimSpace(cell) == name:
			exact = append(exact, i)
		case wanted == "":
		case key(cell) == wanted:
			loose = append(loose, i)
		case bracket > 0 && key(cell[:bracket]) == wanted && headerUnit(cell) != "":
			withUnit = append(withUnit, i)
		}
	}
	for _, found := range [][]int{exact, loose, withUnit} {
		if len(found) > 0 {
			return found
		}
	}
	return nil
}

// words splits a name such as "talkTime_ms" into lower-case words.
func words(name string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range name {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		if previous = r; !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != ':' {
			r = ' '
		}
		spaced.WriteRune(unicode.ToLower(r))
	}
	return strings.Fields(spaced.String())
}

// hasWord reports whether a word of the name begins with one of the stems.
func hasWord(name string, stems ...string) bool {
	return slices.ContainsFunc(words(name), func(word string) bool {
		return slices.ContainsFunc(stems, func(stem string) bool { return strings.HasPrefix(word, stem) })
	})
}
