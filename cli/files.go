package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/batonsim/baton/internal/atomicfile"
)

// namedFile is a file that a flag names. A path that is empty or - is ignored.
type namedFile struct {
	flag, path string
	use        fileUse
}

type fileUse int

const (
	read     fileUse = iota
	replaced         // by an atomicfile.File
	appended         // the results file
	folder           // is made if need be, and receives the records
)

// checkFiles finds before a long run what would go wrong after it: a missing
// folder, or an output that would replace an input or another output.
func (c *command) checkFiles() error {
	var files []namedFile
	for _, t := range c.tasks {
		if t.files == nil {
			continue
		}
		for _, f := range t.files() {
			if f.path != "" && f.path != "-" {
				files = append(files, f)
			}
		}
	}
	others, err := c.unnamedFiles()
	if err != nil {
		return err
	}
	for i, output := range files {
		if output.use == read {
			continue
		}
		if err := output.checkPlace(); err != nil {
			return err
		}
		if c.redirectedTo(output.path) {
			return usagef("-%s would replace %s, where the shell sends this command's output; pick another name", output.flag, output.path)
		}
		for j, other := range append(files, others...) {
			if output.use == appended && j >= len(files) {
				break // text that equals its name is no reason to refuse; Run refuses a File
			}
			if i != j && output.replaces(other.path) {
				return usagef("-%s would replace %s, which this command also uses (%s); pick another name", output.flag, other.path, other.origin())
			}
		}
	}
	return nil
}

// unnamedFiles are those in use that no flag of a task names. Any text in a scenario may be
// a path, whether it comes from a flag, a default, a table or a results file.
func (c *command) unnamedFiles() ([]namedFile, error) {
	scenarios, err := c.x.Scenarios()
	var files []namedFile
	seen := map[string]bool{"": true}
	for _, s := range scenarios {
		for _, setting := range s {
			if setting.Text && !seen[setting.Value] {
				seen[setting.Value] = true
				files = append(files, namedFile{flag: "set " + setting.Name, path: setting.Value})
			}
		}
	}
	if program, err := os.Executable(); err == nil {
		files = append(files, namedFile{path: program})
	}
	return files, err
}

func (c *command) redirectedTo(path string) bool {
	target, err := os.Stat(path)
	if err != nil || !target.Mode().IsRegular() || atomicfile.IsStream(path) {
		return false
	}
	return slices.ContainsFunc([]io.Writer{c.stdout, c.stderr}, func(w io.Writer) bool {
		file, ok := w.(*os.File)
		if !ok {
			return false
		}
		info, err := file.Stat()
		return err == nil && os.SameFile(info, target)
	})
}

func (f namedFile) origin() string {
	if f.flag == "" {
		return "it is this program"
	}
	return "for -" + f.flag
}

func (f namedFile) checkPlace() error {
	info, err := os.Stat(f.path)
	switch {
	case err == nil && info.IsDir() && f.use != folder:
		return usagef("-%s needs a file, and %s is a folder", f.flag, f.path)
	case err == nil && !info.IsDir() && f.use == folder:
		return usagef("-%s needs a folder, and %s is a file", f.flag, f.path)
	case f.use == folder || err == nil && !info.Mode().IsRegular():
		return nil
	}
	dir := filepath.Dir(f.path)
	if _, err := os.Stat(dir); errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("-%s %s: the folder %s does not exist; make it first, or pick another", f.flag, f.path, dir)
	}
	if f.use == replaced {
		trial, err := atomicfile.Create(f.path)
		if trial.Discard(); err != nil {
			return fmt.Errorf("-%s: %w", f.flag, err)
		}
	}
	return nil
}

func (f namedFile) replaces(path string) bool {
	if atomicfile.IsStream(f.path) && atomicfile.IsStream(path) {
		return false
	}
	if f.use != folder {
		info, err := os.Stat(f.path)
		return (err != nil || info.Mode().IsRegular()) && atomicfile.Same(f.path, path)
	}
	for _, name := range recordFiles(f.path) {
		if atomicfile.Same(filepath.Join(f.path, name), path) {
			return true
		}
	}
	return atomicfile.Same(f.path, path)
}
