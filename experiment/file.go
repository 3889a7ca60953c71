package experiment

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"
)

// resultsFile appends to a results file. Each line is one write with no
// buffer before it, so a killed process leaves at worst one torn line. A
// power cut loses what came since the last sync.
type resultsFile struct {
	file    *os.File
	plan    *plan
	version int   // of the last header
	regular bool  // not a device or a pipe, which cannot be locked, read back or synced
	failed  error // after a partial write, another would bury the torn line

	syncer   *time.Timer // nil until the first write
	syncDue  atomic.Bool
	syncMu   sync.Mutex // is held during a sync, and guards the rest
	syncErr  error
	released bool
}

// syncDelay lets one sync, which can take as long as many replications, serve them all.
const syncDelay = time.Second

var errInUse = errors.New("another run is writing to it; wait for that to end, or give each run its own file")

// openResults loads the file, if there is one, and makes it ready for more.
func openResults(path string, p *plan, into *results) (*resultsFile, error) {
	info, err := os.Stat(path)
	f := &resultsFile{plan: p, regular: err != nil || info.Mode().IsRegular()}
	if f.regular {
		f.file, err = openLocked(path)
	} else {
		f.file, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	}
	if errors.Is(err, errInUse) {
		return nil, fmt.Errorf("results file %s is in use: %w", path, err)
	} else if err != nil {
		return nil, fmt.Errorf("results file: %w", err)
	}
	if err := f.resume(into); err != nil {
		return nil, errors.Join(err, f.release())
	}
	return f, nil
}

// resume writes nothing until it has found that the whole file belongs to the plan.
func (f *resultsFile) resume(into *results) error {
	header, err := json.Marshal(f.plan)
	if err != nil {
		return err
	}
	var found contents
	if f.regular {
		if found, err = scanResults(f.file, f.plan, into); err != nil {
			return fmt.Errorf("%w; the file was left as it is", err)
		}
	}
	if found.header == nil && !bytes.HasPrefix(header, found.torn) {
		return mismatchf("%s is not a results file of this experiment; the file was left as it is", f.file.Name())
	}
	if found.excess {
		// Windows cannot truncate a file opened for appending, so there the offset counts.
		_, err := f.file.Seek(found.size, io.SeekStart)
		if err = errors.Join(err, f.file.Truncate(found.size)); err != nil {
			return fmt.Errorf("results file: %w", err)
		}
	}
	if found.unterminated {
		f.writeLine(nil)
	}
	if found.header == nil || !found.header.sameAmount(f.plan) {
		f.writeHeader(f.plan.Version)
	} else {
		f.version = found.header.Version
	}
	if found.header == nil && f.regular {
		// Without its name and its header, all that is synced later would be lost.
		f.sync()
		if dir, err := os.Open(filepath.Dir(f.file.Name())); err == nil {
			_ = errors.Join(dir.Sync(), dir.Close()) // not every system can
		}
	}
	return f.failed
}

func (f *resultsFile) add(s slot, result Result) error {
	line, err := json.Marshal(resultLine{&s.scenario, f.plan.Scenarios[s.scenario], &s.replication, result.wire()})
	if err != nil {
		return err
	}
	if version := result.version(); version > f.version {
		f.writeHeader(version)
	}
	f.writeLine(line)
	return f.failed
}

func (f *resultsFile) writeHeader(version int) {
	header := *f.plan
	header.Version, f.version = version, version
	line, _ := json.Marshal(header) // resume has found that it can be encoded
	f.writeLine(line)
}

func (f *resultsFile) writeLine(line []byte) {
	if f.failed != nil {
		return
	}
	if _, err := f.file.Write(append(line, '\n')); err != nil {
		f.failed = fmt.Errorf("results file: %w", err)
	}
	switch {
	case !f.regular || f.syncDue.Swap(true):
	case f.syncer == nil:
		f.syncer = time.AfterFunc(syncDelay, f.sync)
	default:
		f.syncer.Reset(syncDelay)
	}
}

func (f *resultsFile) sync() {
	f.syncMu.Lock()
	defer f.syncMu.Unlock()
	if f.syncDue.Store(false); f.regular && !f.released && f.syncErr == nil {
		f.syncErr = f.file.Sync()
	}
}

// close syncs first, because some file systems report a full disk only then.
func (f *resultsFile) close() error {
	f.sync()
	if err := errors.Join(f.release(), f.syncErr); err != nil {
		return fmt.Errorf("results file: %w", err)
	}
	return nil
}

func (f *resultsFile) release() error {
	f.syncMu.Lock()
	defer f.syncMu.Unlock()
	if f.released = true; f.syncer != nil {
		f.syncer.Stop()
	}
	if f.regular {
		unlock(f.file)
	}
	return f.file.Close()
}
