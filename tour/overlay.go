package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// A plain program has no flag that asks for a report, and the library has no global
// state through which to watch it. So the tour's own copy of package env gets a
// hook, which package watch sets.
const (
	newEnv    = "func New(opts ...Option) *Env {"
	callHook  = " opts = TourOptions(opts);" // on the same line, to keep the numbers of the others
	declare   = "\nvar TourOptions = func(opts []Option) []Option { return opts }\n"
	setOnInit = "package watch\nimport \"" + module + "/env\"\nfunc init() { env.TourOptions = Options }\n"
)

// writeOverlay writes those changes into dir, and returns the file for the go command's -overlay.
func writeOverlay(dir string) (string, error) {
	envFile := filepath.Join(checkout, "env", "env.go")
	source, err := os.ReadFile(envFile)
	if err != nil {
		return "", err
	}
	before, after, found := strings.Cut(string(source), newEnv)
	if !found {
		return "", fmt.Errorf("%s no longer has the line %q, which overlay.go needs", envFile, newEnv)
	}
	replacements := map[string]string{}
	for file, text := range map[string]string{envFile: before + newEnv + callHook + after + declare, "internal/watch/hook.go": setOnInit} {
		replacements[file] = filepath.Join(dir, filepath.Base(file))
		if err := os.WriteFile(replacements[file], []byte(text), 0o666); err != nil {
			return "", err
		}
	}
	overlay := filepath.Join(dir, "overlay.json")
	data, _ := json.Marshal(map[string]any{"Replace": replacements}) // it holds only text
	return overlay, os.WriteFile(overlay, data, 0o666)
}
