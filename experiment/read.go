package experiment

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
)

// maxLine keeps a large file of another kind from being read into memory.
const maxLine = 64 << 20

// resultLine is a line of a results file that is not a header.
type resultLine struct {
	Scenario    *int     `json:"scenario"`
	Params      Scenario `json:"params"` // repeats the header, for other tools
	Replication *int     `json:"replication"`
	resultJSON
}

// results are the finished replications of a model.
type results struct {
	model      Model
	bySlot     map[slot]Result
	duplicates []slot // read more than once, with the same result
}

func newResults(model Model) *results { return &results{model: model, bySlot: map[slot]Result{}} }

func (r *results) has(s slot) bool {
	_, ok := r.bySlot[s]
	return ok
}

// contents is what reading a results file tells besides its results.
type contents struct {
	header       *plan  // the last; nil if there is none
	size         int64  // up to the end of the last whole line
	excess       bool   // more follows: a torn line, or zero bytes
	torn         []byte // what there is of a first line that is not whole
	unterminated bool   // the last line lacks only its line break
}

// readResults adds the results of a file to into. Every header must agree
// with want, or if that is nil with the first header.
func readResults(path string, want *plan, into *results) (contents, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		// Load and Merge each read it, which a pipe does not allow.
		return contents{}, fmt.Errorf("results file %s is a folder, a pipe or a device; it must be a regular file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return contents{}, fmt.Errorf("results file: %w", err)
	}
	defer file.Close()
	return scanResults(file, want, into)
}

// scanResults is readResults for a file that is open.
func scanResults(file *os.File, want *plan, into *results) (contents, error) {
	var found contents
	path := file.Name()
	lines := bufio.NewScanner(file)
	lines.Buffer(nil, maxLine)
	lines.Split(scanWithBreaks)
	var offset int64
	afterZeros := false
	for number, next := 1, 1; lines.Scan(); number = next {
		offset += int64(len(lines.Bytes()))
		line := bytes.TrimPrefix(lines.Bytes(), []byte("\ufeff")) // an editor's byte-order mark
		terminated := bytes.HasSuffix(line, []byte("\n"))
		if terminated {
			next++
		}
		// A power cut can leave zeros in the place of any block, and so cut a line at either end.
		cut := afterZeros || !terminated
		if afterZeros = bytes.HasPrefix(line, []byte{0}); cut && !json.Valid(line) || afterZeros {
			if found.header == nil && !afterZeros {
				if found.excess {
					return found, mismatchf("%s is not a results file, or has lost its header: line %d has zero bytes", path, number)
				}
				found.torn = bytes.Clone(lines.Bytes())
			}
			found.excess = true
			continue
		}
		found.size, found.excess, found.unterminated = offset, false, !terminated
		if len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		header, err := readHeader(line)
		switch {
		case err != nil && found.header == nil, header == nil && found.header == nil:
			return found, mismatchf("%s is not a results file: line %d is not a header", path, number)
		case err != nil:
			return found, fmt.Errorf("%s, line %d is damaged: %w", path, number, err)
		case header == nil:
			if err := into.read(line, found.header); err != nil {
				return found, fmt.Errorf("%s, line %d: %w", path, number, err)
			}
			continue
		case !header.readable():
			return found, mismatchf("%s has format version %d, and this program reads versions 1 to %d", path, header.Version, formatVersion)
		case want == nil:
			want = header
		}
		for i, s := range header.Scenarios {
			header.Scenarios[i] = into.model.withAddedParams(s)
		}
		if difference := want.difference(header); difference != "" {
			return found, mismatchf("%s holds another experiment: %s", path, difference)
		}
		found.header = header
	}
	if err := lines.Err(); errors.Is(err, bufio.ErrTooLong) {
		return found, mismatchf("%s is not a results file: it has a line of more than %d MB", path, maxLine>>20)
	} else if err != nil {
		return found, fmt.Errorf("results file: %w", err)
	}
	return found, nil
}

// scanWithBreaks splits into lines that keep their line breaks, and runs of zero bytes.
func scanWithBreaks(data []byte, atEOF bool) (int, []byte, error) {
	if zeros := len(data) - len(bytes.TrimLeft(data, "\x00")); zeros > 0 {
		return zeros, data[:zeros], nil
	}
	if i := bytes.IndexAny(data, "\n\x00"); i >= 0 {
		if data[i] == '\n' {
			i++
		}
		return i, data[:i], nil
	}
	if atEOF && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}

func (p *plan) readable() bool { return p.Version >= 1 && p.Version <= formatVersion }

// readHeader returns nil if the line is no header. Of another format version
// it reads only the number.
func readHeader(line []byte) (*plan, error) {
	var probe struct {
		Version *int `json:"version"`
	}
	if err := json.Unmarshal(line, &probe); err != nil || probe.Version == nil {
		return nil, err
	}
	header := &plan{Version: *probe.Version}
	if !header.readable() {
		return header, nil
	}
	if err := json.Unmarshal(line, header); err != nil {
		return nil, err
	}
	if header.Model == "" || len(header.Scenarios) == 0 || header.Replications < 1 {
		return nil, errors.New("a header needs a model, scenarios and replications")
	}
	if header.Names != nil && len(header.Names) != len(header.Scenarios) {
		return nil, errors.New("a header needs a name for each scenario, or none")
	}
	return header, nil
}

func (r *results) read(line []byte, p *plan) error {
	var l resultLine
	if err := json.Unmarshal(line, &l); err != nil {
		return err
	}
	if l.Scenario == nil || l.Replication == nil || *l.Scenario < 0 || *l.Scenario >= len(p.Scenarios) || *l.Replication < 0 {
		return errors.New("it names no scenario and replication of this experiment")
	}
	result, err := l.result()
	if err != nil {
		return err
	}
	s := slot{*l.Scenario, *l.Replication}
	switch known, ok := r.bySlot[s]; {
	case !ok:
		r.bySlot[s] = result
	case known.equal(result):
		r.duplicates = append(r.duplicates, s)
	default:
		return mismatchf("duplicate of %s with another result: the two come from different code", p.describe([]slot{s}))
	}
	return nil
}
