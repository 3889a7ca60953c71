package experiment

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
)

// resultsFile appends to a results file. Each line is one write with no
// buffer before it, so a killed process leaves at worst one torn line.
type resultsFile struct {
	file    *os.File
	plan    *plan
	regular bool  // not a device or a pipe, which can be neither read back nor synced
	failed  error // after a partial write, another would bury the torn line
}

// openResults loads the file, if there is one, and makes it ready for more.
// It writes nothing until it has found that the whole file belongs to p.
func openResults(path string, p *plan, into *results) (*resultsFile, error) {
	header, err := json.Marshal(p)
	if err != nil {
		return nil, err
	}
	f := &resultsFile{plan: p, regular: true}
	var found contents
	if info, err := os.Stat(path); err == nil {
		if f.regular = info.Mode().IsRegular(); f.regular {
			if found, err = readResults(path, p, into); err != nil {
				return nil, fmt.Errorf("%w; the file was left as it is", err)
			}
		}
	}
	if found.header == nil && !bytes.HasPrefix(header, found.torn) {
		return nil, mismatchf("%s is not a results file of this experiment; the file was left as it is", path)
	}

	if f.file, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666); err != nil {
		return nil, fmt.Errorf("results file: %w", err)
	}
	if len(found.torn) > 0 {
		// By path, since Windows cannot truncate a file opened for appending.
		f.failed = os.Truncate(path, found.size)
	}
	if found.unterminated {
		f.writeLine(nil)
	}
	if found.header == nil || !found.header.sameAmount(p) {
		f.writeLine(header)
	}
	if f.failed != nil {
		return nil, errors.Join(f.failed, f.file.Close())
	}
	return f, nil
}

func (f *resultsFile) add(s slot, result Result) error {
	line, err := json.Marshal(resultLine{&s.scenario, f.plan.Scenarios[s.scenario], &s.replication, result.wire()})
	if err != nil {
		return err
	}
	f.writeLine(line)
	return f.failed
}

func (f *resultsFile) writeLine(line []byte) {
	if f.failed != nil {
		return
	}
	if _, err := f.file.Write(append(line, '\n')); err != nil {
		f.failed = fmt.Errorf("results file: %w", err)
	}
}

// close syncs first, because some file systems report a full disk only then.
func (f *resultsFile) close() error {
	var err error
	if f.regular {
		err = f.file.Sync()
	}
	if err = errors.Join(err, f.file.Close()); err != nil {
		return fmt.Errorf("results file: %w", err)
	}
	return nil
}
