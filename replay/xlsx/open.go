package xlsx

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A workbook is unpacked into memory, so its limit is lower than that of text. The others are those of gzip.
const (
	defaultMaxBytes = 1 << 30
	maxExpansion    = 200
	freeExpansion   = 8 << 20
)

type workbook struct {
	*excelize.File
	date1904 bool
}

func (j *job) limit() int64 {
	return min(cmp.Or(max(j.opts.MaxBytes, 0), defaultMaxBytes), math.MaxInt-1)
}

func (j *job) tooLarge() error {
	return j.advise("max_bytes", "N", "the workbook unpacks to more than the limit of %d bytes", j.limit())
}

func damaged(err error) error {
	return fmt.Errorf("the workbook is damaged or cut short: %.200q", err.Error())
}

func (j *job) open(r io.Reader) (*workbook, error) {
	data, err := io.ReadAll(io.LimitReader(contextReader{j, r}, j.limit()+1))
	if err != nil {
		return nil, err
	}
	if int64(len(data)) > j.limit() {
		return nil, j.tooLarge()
	}
	if err := j.inspect(data); err != nil {
		return nil, err
	}
	// With the two limits equal, nothing goes to a temporary file.
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: j.limit(), UnzipXMLSizeLimit: j.limit()})
	if err != nil {
		return nil, damaged(err)
	}
	props, err := file.GetWorkbookProps()
	if err == nil {
		err = markDates(file)
	}
	if err != nil {
		return nil, damaged(err)
	}
	return &workbook{file, props.Date1904 != nil && *props.Date1904}, nil
}

type contextReader struct {
	job *job
	r   io.Reader
}

func (c contextReader) Read(p []byte) (int, error) {
	if err := c.job.ctx.Err(); err != nil {
		return 0, err
	}
	return c.r.Read(p)
}

// inspect refuses what excelize must not be given: it would unpack a bomb, and
// it takes broken XML for the end of a sheet, which would lose rows in silence.
func (j *job) inspect(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return damaged(err)
	}
	if !slices.ContainsFunc(archive.File, func(f *zip.File) bool { return strings.HasSuffix(strings.ToLower(f.Name), "workbook.xml") }) {
		return errors.New("this is a zip archive or a workbook of another kind than .xlsx; unpack it, or save it as .xlsx or CSV")
	}
	var size uint64 // Package zip refuses a part that is larger than it says.
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, math.MaxInt64); size > uint64(j.limit()) {
			return j.tooLarge()
		}
	}
	if j.opts.MaxBytes == 0 && size > freeExpansion && size > maxExpansion*uint64(len(data)) {
		return j.advise("max_bytes", "N", "the workbook expands more than %d times, like a decompression bomb, and needs a size limit of your own", maxExpansion)
	}
	var most extremes
	for _, part := range archive.File {
		if name := strings.ToLower(part.Name); path.Ext(name) == ".xml" && (strings.Contains(name, "sheet") || strings.Contains(name, "sharedstrings")) {
			if err := j.scan(part, &most); err != nil {
				return cmp.Or(j.ctx.Err(), damaged(err))
			}
		}
	}
	// Each cell of a row may be a copy of one shared text.
	if most.cells > 0 && most.text > j.limit()/most.cells {
		return j.tooLarge()
	}
	return nil
}

// extremes are the most cells in a row and the most bytes in a shared text.
type extremes struct{ cells, text int64 }

func (j *job) scan(part *zip.File, most *extremes) error {
	r, err := part.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	decoder := xml.NewDecoder(contextReader{j, r})
	var cells, textStart int64
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		switch element := token.(type) {
		case xml.StartElement:
			switch element.Name.Local {
			case "row":
				cells = 0
			case "c":
				cells++
				most.cells = max(most.cells, cells)
			case "si":
				textStart = decoder.InputOffset()
			}
		case xml.EndElement:
			if element.Name.Local == "si" {
				most.text = max(most.text, decoder.InputOffset()-textStart)
			}
		}
	}
}
