package xlsx

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// dateMark is a code point that Unicode keeps out of texts.
const dateMark = "\ufdd0"

// noFormat is a number that neither the built-in formats nor the custom ones have.
const noFormat = 163

// markDates replaces the workbook's formats. A date is a number that only its format tells from
// others, but excelize gives a row either without formats or as it is shown: rounded, and in
// some country's order. So dates get a format that shows the number behind a mark, and the rest none.
func markDates(file *excelize.File) error {
	if file.Styles == nil || file.Styles.CellXfs == nil {
		return nil
	}
	custom := map[int]string{}
	if formats := file.Styles.NumFmts; formats != nil {
		for _, format := range formats.NumFmt {
			custom[format.NumFmtID] = format.FormatCode
		}
		formats.NumFmt = nil
	}
	count := len(file.Styles.CellXfs.Xf)
	isDate := make([]bool, count)
	for i := range count {
		style := &file.Styles.CellXfs.Xf[i]
		if id := style.NumFmtID; id != nil {
			code, isCustom := custom[*id]
			isDate[i] = isCustom && showsTime(code) || !isCustom && isBuiltInTime(*id)
		}
		style.NumFmtID = new(noFormat)
	}
	marked, err := file.NewStyle(&excelize.Style{CustomNumFmt: new(`"` + dateMark + `"0.00000000000`)})
	if err != nil {
		return err
	}
	for i := range count {
		if isDate[i] {
			file.Styles.CellXfs.Xf[i].NumFmtID = file.Styles.CellXfs.Xf[marked].NumFmtID
		}
	}
	return nil
}

// isBuiltInTime knows the formats that need no code in the file, with those of East Asia and Thailand.
func isBuiltInTime(id int) bool {
	return 14 <= id && id <= 22 || 27 <= id && id <= 36 || 45 <= id && id <= 47 || 50 <= id && id <= 58 || 71 <= id && id <= 81
}

// showsTime reports whether a format has a letter for a part of a date or time, outside its literal text.
func showsTime(code string) bool {
	code = strings.ToLower(code)
	for i := 0; i < len(code); i++ {
		switch code[i] {
		case '\\', '_', '*':
			i++
		case '"':
			literal, _, _ := strings.Cut(code[i+1:], `"`)
			i += len(literal) + 1
		case '[': // a color, a condition, a locale, or elapsed time as in [h]:mm
			inside, _, _ := strings.Cut(code[i+1:], "]")
			if inside != "" && strings.Trim(inside, "hms") == "" {
				return true
			}
			i += len(inside) + 1
		case '0', '#': // Letters after digits are a unit or a currency.
			return false
		case 'y', 'm', 'd', 'h', 's':
			return true
		}
	}
	return false
}

// spell returns a cell as text that package replay reads without doubt.
func (w *workbook) spell(cell string) string {
	if !strings.Contains(cell, dateMark) {
		return cell
	}
	cell = strings.Replace(cell, dateMark, "", 1)
	days, err := strconv.ParseFloat(cell, 64)
	// Up to some three years the number is a time of day or a duration, and beyond the year 9999 it is no date.
	const longestDuration, lastDate, millisecondsInDay = 1000, 2_958_466, 86_400_000
	if err != nil || !(math.Abs(days) < lastDate) {
		return cell
	}
	ms := int64(math.Round(math.Abs(days) * millisecondsInDay))
	if days < longestDuration {
		sign := ""
		if days < 0 {
			sign = "-"
		}
		return fmt.Sprintf("%s%d:%s", sign, ms/3_600_000, time.UnixMilli(ms).UTC().Format("04:05.999"))
	}
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if w.date1904 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	t := time.UnixMilli(epoch.UnixMilli() + ms).UTC()
	if ms%millisecondsInDay == 0 {
		return t.Format(time.DateOnly)
	}
	return t.Format("2006-01-02 15:04:05.999")
}
