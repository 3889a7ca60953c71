package experiment

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
)

// digests returns the SHA-256 of each input file of the scenarios, by path.
func (m Model) digests(scenarios ...Scenario) (map[string]string, error) {
	files := map[string]string{}
	for _, s := range scenarios {
		for i, setting := range s {
			path := setting.Value
			if !m.Params[i].declaration().file || path == "" || files[path] != "" {
				continue
			}
			sum, err := digest(path)
			if err != nil {
				return nil, fmt.Errorf("parameter %s: %w", setting.Name, err)
			}
			files[path] = sum
		}
	}
	return files, nil
}

func digest(path string) (string, error) {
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
	if _, err := io.Copy(hash, file); err != nil {
		return "", err
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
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
