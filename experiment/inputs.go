package experiment

import (
	"context"
	"crypto/sha256"
	"encoding/csv"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/batonsim/baton/replay"
)

// digests returns the SHA-256 of each input file of the scenarios, by path.
func (m Model) digests(ctx context.Context, scenarios ...Scenario) (map[string]string, error) {
	files := map[string]string{}
	for _, s := range scenarios {
		for i, setting := range s {
			path := setting.Value
			if !m.Params[i].declaration().file || path == "" || files[path] != "" {
				continue
			}
			sum, err := digest(ctx, path)
			if err != nil {
				return nil, fmt.Errorf("parameter %s: %w", setting.Name, err)
			}
			files[path] = sum
		}
	}
	return files, nil
}

func digest(ctx context.Context, path string) (string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", err
	}
	if !info.Mode().IsRegular() {
		// Reading a pipe would leave nothing for the model.
		return "", fmt.Errorf("%s is not a regular file, so its contents cannot be recognized later", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	for ctx.Err() == nil {
		if _, err := io.CopyN(hash, file, 1<<20); errors.Is(err, io.EOF) {
			return hex.EncodeToString(hash.Sum(nil)), nil
		} else if err != nil {
			return "", err
		}
	}
	return "", ctx.Err()
}

// blameInput marks an error of a replication that comes from an input file.
func (m Model) blameInput(s Scenario, err error) error {
	opening, isPath := errors.AsType[*fs.PathError](err)
	log, isLog := errors.AsType[*replay.Error](err)
	if isLog && errors.Is(err, fs.ErrNotExist) {
		opening, isPath = &fs.PathError{Path: log.File}, true
	}
	if isPath {
		var omitted []string
		for i, setting := range s {
			switch {
			case !m.Params[i].declaration().file || setting.Value != opening.Path:
			case setting.Value == "":
				omitted = append(omitted, "-set "+setting.Name+"=FILE")
			default:
				return markedError{ErrInput, fmt.Errorf("parameter %s: %w", setting.Name, err)}
			}
		}
		if len(omitted) > 0 {
			return markedError{ErrInput, invalidf("the model needs an input file; give it with %s", strings.Join(omitted, " or "))}
		}
	}
	if _, isCSV := errors.AsType[*csv.ParseError](err); isLog || isCSV {
		return markedError{ErrInput, err}
	}
	return err
}

// checkRequired refuses a scenario that lacks a [RequiredFile].
func (m Model) checkRequired(s Scenario) error {
	for i, setting := range s {
		if d := m.Params[i].declaration(); d.required && setting.Value == "" {
			return invalidf("parameter %s is required (%s); give it with -set %s=FILE", d.name, d.doc, d.name)
		}
	}
	return nil
}
