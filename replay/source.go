package replay

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	xunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/width"
)

// Real logs shrink some 5 to 20 times and a bomb 1,000 times, so the ratio
// exposes one long before the size does.
const (
	maxExpansion  = 200
	freeExpansion = 8 << 20
)

// open returns the text in r: decompressed, within the limits, and not in UTF-16 or UTF-32.
func (j *job) open(r io.Reader) (io.Reader, *fault) {
	raw := &meter{job: j, r: r}
	text := bufio.NewReader(raw)
	if start, _ := text.Peek(2); string(start) == "\x1f\x8b" {
		unzipped, err := gzip.NewReader(text)
		if err != nil {
			return nil, j.readFault(0, gzipError(err))
		}
		text = bufio.NewReader(&meter{job: j, r: unzipped, compressed: raw})
	}
	start, _ := text.Peek(512) // A meter repeats its error to the next read.
	if kind := binaryKind(start); kind != "" {
		return nil, j.fail(place{}, "this is %s, not a table in plain text; unpack it or save it as CSV", kind)
	}
	if wide := wideEncoding(start); wide != nil {
		return wide.NewDecoder().Reader(text), nil
	}
	return text, nil
}

// A meter enforces the limits on size.
type meter struct {
	job        *job
	r          io.Reader
	compressed *meter // the source, if r decompresses
	count      int64
	err        error
}

func (m *meter) Read(p []byte) (n int, err error) {
	if m.err = cmp.Or(m.err, m.job.ctx.Err()); m.err != nil {
		return 0, m.err
	}
	n, m.err = m.r.Read(p)
	m.count += int64(n)
	if f := m.job.checkSize(m.count); f != nil {
		m.err = f
	} else if m.compressed != nil {
		m.err = gzipError(m.err)
		if m.job.MaxBytes == 0 && m.count > freeExpansion && m.count > maxExpansion*m.compressed.count {
			m.err = m.job.fail(place{}, "the gzip data expands more than %d times, like a decompression bomb, and needs a size limit of your own",
				maxExpansion).use("max_bytes", "N")
		}
	}
	return n, m.err
}

func (j *job) checkSize(size int64) *fault {
	if limit := cmp.Or(j.MaxBytes, defaultMaxBytes); size > limit {
		return j.fail(place{}, "the input is larger than the limit of %d bytes", limit).use("max_bytes", "N")
	}
	return nil
}

func gzipError(err error) error {
	switch {
	case err == nil || errors.Is(err, io.EOF):
		return err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the gzip data is cut short, as by an unfinished copy: %w", err)
	}
	return fmt.Errorf("the gzip data cannot be read: %w", err)
}

func binaryKind(start []byte) string {
	for _, k := range [][2]string{
		{"PK\x03\x04", "a zip archive or a workbook (.xlsx, .ods)"},
		{"\xd0\xcf\x11\xe0", "an Excel workbook of the old kind (.xls) or with a password"},
		{"\x1f\x8b", "gzip inside gzip"},
		{"\x28\xb5\x2f\xfd", "a Zstandard file"},
		{"\xfd7zXZ", "an xz file"},
		{"BZh91AY", "a bzip2 file"},
		{"PAR1\x15", "a Parquet file"},
		{"SQLite format 3\x00", "an SQLite database"},
		{"%PDF-", "a PDF document"},
	} {
		if bytes.HasPrefix(start, []byte(k[0])) {
			return k[1]
		}
	}
	if len(start) > 262 && string(start[257:262]) == "ustar" && start[99] == 0 {
		return "a tar archive"
	}
	return ""
}

// wideEncoding recognizes UTF-32 by its mark, and UTF-16 by its mark or by the
// zero byte that goes with each digit.
func wideEncoding(start []byte) encoding.Encoding {
	has := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }
	var zeros [2]int
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case has("\xff\xfe"), has("\xfe\xff"), zeros[0] > len(start)/4 && zeros[0] > 4*zeros[1]:
		return xunicode.UTF16(xunicode.BigEndian, xunicode.UseBOM)
	case zeros[1] > len(start)/4 && zeros[1] > 4*zeros[0]:
		return xunicode.UTF16(xunicode.LittleEndian, xunicode.UseBOM)
	}
	return nil
}

// tidy trims a cell and gives spaces, digits and signs their plain forms.
// Windows-1252 is decoded here, cell by cell, so that a stray byte in a column
// that nobody asked for does no harm.
func tidy(cell string) string {
	if !strings.ContainsFunc(cell, func(r rune) bool { return r >= utf8.RuneSelf || r == 0 }) {
		return strings.TrimSpace(cell)
	}
	if !utf8.ValidString(cell) {
		cell, _ = charmap.Windows1252.NewDecoder().String(cell) // Every byte decodes.
	}
	cell = strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r), r == 0:
			return ' '
		case unicode.Is(unicode.Cf, r): // direction marks and the like
			return -1
		case r == '−':
			return '-'
		case r == '’':
			return '\''
		}
		return r
	}, cell)
	return strings.TrimSpace(width.Fold.String(cell))
}
