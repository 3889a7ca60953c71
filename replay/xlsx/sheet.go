package xlsx

import (
	"bytes"
	"io"
	"strings"
)

// A sheetText is a sheet as CSV, with a line for each row. A sheet stores no empty cells at the end of a
// row, so each line is filled up to the widest as it is read.
type sheetText struct {
	rows   []sheetRow
	width  int
	hidden int
	line   bytes.Buffer
}

type sheetRow struct {
	text  string
	width int
}

func (s *sheetText) Read(p []byte) (int, error) {
	for s.line.Len() < len(p) && len(s.rows) > 0 {
		row := s.rows[0]
		s.rows = s.rows[1:]
		s.line.WriteString(row.text)
		if row.width > 0 {
			s.line.WriteString(strings.Repeat(",", s.width-row.width))
		}
		s.line.WriteByte('\n')
	}
	if s.line.Len() == 0 {
		return 0, io.EOF
	}
	return s.line.Read(p)
}

func (j *job) convert(book *workbook, sheet string) (*sheetText, error) {
	rows, err := book.Rows(sheet)
	if err != nil {
		return nil, damaged(err)
	}
	defer rows.Close()
	text, size := &sheetText{}, int64(0)
	for rows.Next() {
		if err := j.ctx.Err(); err != nil {
			return nil, err
		}
		hidden := rows.GetRowOpts().Hidden
		cells, err := rows.Columns()
		if err != nil {
			return nil, damaged(err)
		}
		for i, cell := range cells {
			cells[i] = quoted(book.spell(cell))
		}
		row := sheetRow{strings.Join(cells, ","), len(cells)}
		if size += int64(len(row.text)) + 1; size > j.limit() {
			return nil, j.tooLarge()
		}
		text.rows, text.width = append(text.rows, row), max(text.width, row.width)
		if hidden && row.width > 0 {
			text.hidden++
		}
	}
	if err := rows.Error(); err != nil {
		return nil, damaged(err)
	}
	return text, nil
}

// quoted also takes out line breaks, so that lines keep the numbers of the rows.
func quoted(cell string) string {
	if !strings.ContainsAny(cell, ",\"\r\n") {
		return cell
	}
	return `"` + strings.Map(func(r rune) rune {
		if r == '\r' || r == '\n' {
			return ' '
		}
		return r
	}, strings.ReplaceAll(cell, `"`, `""`)) + `"`
}

func (w *workbook) isEmpty(sheet string) bool {
	rows, err := w.Rows(sheet)
	if err != nil {
		return false // Reading it will say what is wrong.
	}
	defer rows.Close()
	for rows.Next() {
		if cells, err := rows.Columns(); err != nil || len(cells) > 0 {
			return false
		}
	}
	return rows.Error() == nil
}
