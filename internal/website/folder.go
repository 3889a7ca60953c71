// Package website has what "baton publish" and the tour share: writing a static
// site into a folder that may hold other files, and showing it on loopback.
package website

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/batonsim/baton/internal/atomicfile"
)

// manifestName is the file by which a site knows its own files. It has no leading
// dot, so that it survives being copied and uploaded.
const manifestName = "baton-files.json"

// manifest has the digests that a file may have, by name: two while it is being replaced.
type manifest struct {
	Files map[string][]string `json:"written_by_baton"`
}

// Digest identifies contents.
func Digest(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// Write puts the files, which are named with slashes, into dir. It replaces and
// removes only what it has written itself and nobody has changed since. If
// anything else is in the way, it writes nothing.
func Write(dir string, files map[string][]byte) error {
	old, err := readManifest(dir)
	if err != nil {
		return err
	}
	names := slices.Sorted(maps.Keys(files))
	during, after := manifest{maps.Clone(old.Files)}, manifest{map[string][]string{}}
	for _, name := range names {
		after.Files[name] = []string{Digest(files[name])}
		during.Files[name] = slices.Concat(old.Files[name], after.Files[name])
		if err := during.checkOwn(dir, name); err != nil {
			return err
		}
	}
	// An interrupted Write must not leave files that the next takes for another's.
	if err := during.write(dir); err != nil {
		return err
	}
	for _, name := range names {
		if err := writeFile(filepath.Join(dir, name), files[name]); err != nil {
			return err
		}
	}
	for name := range old.Files {
		if after.Files[name] == nil && old.checkOwn(dir, name) == nil {
			if err := os.Remove(filepath.Join(dir, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
	}
	return after.write(dir)
}

func readManifest(dir string) (manifest, error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return manifest{}, fmt.Errorf("%s is a file, and a site needs a folder", dir)
	}
	path := filepath.Join(dir, manifestName)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return manifest{map[string][]string{}}, nil
	} else if err != nil {
		return manifest{}, err
	}
	var m manifest
	if json.Unmarshal(data, &m) != nil || m.Files == nil {
		return manifest{}, inTheWay(path, "is not Baton's list of the site's files")
	}
	return m, nil
}

// checkOwn returns nil if the file is absent, or is as it was written.
func (m manifest) checkOwn(dir, name string) error {
	path := filepath.Join(dir, name)
	if !filepath.IsLocal(name) {
		return fmt.Errorf("%s lies outside %s", name, dir)
	}
	info, err := os.Lstat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return inTheWay(path, "is a folder or a link")
	}
	data, err := os.ReadFile(path)
	if err == nil && !slices.Contains(m.Files[name], Digest(data)) {
		return inTheWay(path, "was not written by Baton, or has been changed since")
	}
	return err
}

func inTheWay(path, why string) error {
	return fmt.Errorf("%s %s; move it away, or pick another folder. Nothing was written", path, why)
}

func (m manifest) write(dir string) error {
	data, _ := json.MarshalIndent(m, "", " ") // it holds only text
	return writeFile(filepath.Join(dir, manifestName), append(data, '\n'))
}

func writeFile(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := atomicfile.Create(path)
	if err != nil {
		return err
	}
	_, _ = file.Write(data) // Commit reports it
	return file.Commit()
}
