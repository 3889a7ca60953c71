package trace

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/batonsim/baton/env"
)

// maxLine bounds the memory that a file of another kind can take.
const maxLine = 16 << 20

// Read returns the records of a [JSONLines] trace, one at a time. An error
// names its line and ends the sequence. A line may have up to 16 MiB.
func Read(in io.Reader) iter.Seq2[env.Record, error] {
	return func(yield func(env.Record, error) bool) {
		if err := read(in, func(r env.Record) bool { return yield(r, nil) }); err != nil {
			yield(env.Record{}, fmt.Errorf("reading the trace: %w", err))
		}
	}
}

func read(in io.Reader, yield func(env.Record) bool) error {
	lines := bufio.NewScanner(in)
	lines.Buffer(nil, maxLine)
	n, started := 1, false
	for ; lines.Scan(); n++ {
		line := bytes.TrimSpace(bytes.TrimPrefix(lines.Bytes(), []byte("\ufeff")))
		var err error
		switch {
		case len(line) == 0:
		case !started:
			started, err = true, checkHeader(line)
		default:
			var r env.Record
			if r, err = parseRecord(line); err == nil && !yield(r) {
				return nil
			}
		}
		if err != nil {
			// A failed read leaves a torn line, and is the better explanation.
			return fmt.Errorf("line %d: %w", n, errors.Join(lines.Err(), err))
		}
	}
	if err := lines.Err(); errors.Is(err, bufio.ErrTooLong) {
		return fmt.Errorf("line %d is longer than the %d MiB that a record may have; the file is damaged, or is not a trace in JSON Lines (%w)", n, maxLine>>20, err)
	} else if err != nil {
		return fmt.Errorf("line %d: %w", n, err)
	}
	if !started {
		return errors.New("it is empty")
	}
	return nil
}

func checkHeader(line []byte) error {
	var header headerJSON
	if json.Unmarshal(line, &header) != nil || header.Format != formatName {
		return errors.New("this is not the header of a trace in JSON Lines")
	}
	if header.Version != version {
		return fmt.Errorf("its format has version %d, and this release reads version %d", header.Version, version)
	}
	return nil
}

func parseRecord(line []byte) (env.Record, error) {
	var j recordJSON
	if err := json.Unmarshal(line, &j); err != nil {
		return env.Record{}, err
	}
	if j.Kind == "" && j.Action == "" {
		return env.Record{}, errors.New("this is not a record: it has no kind and no action")
	}
	return j.record(), nil
}
