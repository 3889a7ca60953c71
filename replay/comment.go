package replay

import (
	"slices"
	"strings"
)

// hasCommentMark reports whether a line starts as comments do. So do rows with a ticket
// number, or with an empty cell before a semicolon, so the mark alone decides nothing.
func hasCommentMark(text string) bool {
	text = strings.TrimLeft(text, " ")
	if text == "" || text[0] != '#' && text[0] != ';' {
		return false
	}
	return !slices.ContainsFunc([]string{"#N/A", "#NV", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#WERT!"},
		func(spreadsheetError string) bool { return strings.HasPrefix(text, spreadsheetError) })
}

// bareMark reports whether spaces have made a cell of a comment's mark, so that the others are out of place.
func (r *row) bareMark() bool {
	return r.separator == ' ' && len(r.cells) > 0 && hasCommentMark(r.text) && (strings.Trim(r.cells[0], "#;") == "" || strings.HasSuffix(r.cells[0], ":"))
}

// dropCommentMark takes the mark from a header such as "# time work", unless it is the name of a column.
func dropCommentMark(header *row, in *lines) {
	if !header.bareMark() {
		return
	}
	for _, next := range in.preview() {
		if !hasCommentMark(next.text) && filled(next.text) {
			first := row{separator: ' '}
			if first.start(next); len(first.cells) == len(header.cells) && !strings.HasSuffix(header.cells[0], ":") {
				return
			}
			break
		}
	}
	header.cells = header.cells[1:]
}

// isComment reports whether a line that cannot be read as a row is a comment, and not a bad row.
func (t *table) isComment(r *row) bool {
	if !hasCommentMark(r.text) {
		return false
	}
	text := strings.TrimLeft(r.text, " ")
	switch fullWidth := !r.open && len(r.cells) >= t.namedWidth && t.namedWidth > 1; {
	case text[0] == t.separator:
		if fullWidth {
			return strings.HasPrefix(text, "; ") && !strings.ContainsAny(text, "0123456789")
		}
		return countDigits(strings.TrimLeft(text, "; ")) == 0
	case r.open: // The row of a ticket may go on in the next line.
		return slices.Contains(t.wanted, 0) || countDigits(text[1:]) == 0
	case !fullWidth:
		return t.marked.count == 0 || countDigits(text[1:]) == 0
	case strings.Trim(r.cell(0), "#") == "" && len(r.cell(0)) > 2: // A spreadsheet shows ##### where a cell is too narrow.
		return false
	}
	return slices.Contains(t.wanted, 0) || strings.HasPrefix(text[1:], " ")
}
