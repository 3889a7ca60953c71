package cluster

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"

	"github.com/batonsim/baton/experiment"
)

// identity tells one model from another. A name cannot do that, since the code
// behind it changes, so the whole executable counts.
type identity struct {
	Model string `json:"model"`
	Build string `json:"build"`
}

func identify(model experiment.Model) (identity, error) {
	hash := sha256.New()
	if err := copyExecutable(hash); err != nil {
		return identity{}, fmt.Errorf("reading this program to identify the model: %w", err)
	}
	// One executable can hold several models.
	fmt.Fprintf(hash, "%q %q", model.Name, model.Revision)
	for _, p := range model.Params {
		fmt.Fprintf(hash, " %q", p.Name())
	}
	return identity{Model: model.Name, Build: hex.EncodeToString(hash.Sum(nil)[:12])}, nil
}

func copyExecutable(w io.Writer) error {
	path, err := os.Executable()
	if err != nil {
		return err
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = io.Copy(w, file)
	return err
}

// queue keeps each build's jobs apart, so a stale worker cannot even delay them.
func (id identity) queue() string { return "build_" + id.Build }

func (id identity) String() string { return fmt.Sprintf("%s (build %s)", id.Model, id.Build) }
