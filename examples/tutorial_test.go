package examples

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// The trace names the lesson's folder, so the tests in docs, which build
// programs elsewhere, cannot check it.
func TestTutorialShowsTheRealTrace(t *testing.T) {
	page, err := os.ReadFile("../docs/tutorial.md")
	if err != nil {
		t.Fatal(err)
	}
	_, lessons, _ := strings.Cut(strings.ReplaceAll(string(page), "\r\n", "\n"), "## 8. ")
	block := func(language string) string {
		_, rest, found := strings.Cut(lessons, "```"+language+"\n")
		if !found {
			t.Fatalf("there is no %s block from lesson 8 on", language)
		}
		text, _, _ := strings.Cut(rest, "```")
		return text
	}

	dir := t.TempDir()
	program, overlay := filepath.Join(dir, "main.go"), filepath.Join(dir, "overlay.json")
	files, _ := json.Marshal(map[string]any{"Replace": map[string]string{"lesson/main.go": program}})
	for path, data := range map[string][]byte{program: []byte(block("go")), overlay: files} {
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	args := strings.Fields(strings.TrimPrefix(block("sh"), "go run ."))
	cmd := exec.CommandContext(t.Context(), "go", append([]string{"run", "-overlay", overlay, "./lesson"}, args...)...)
	cmd.Dir = ".."
	if got, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(got), block("text")+"\n") {
		t.Errorf("error %v; the command prints:\n%s", err, got)
	}
}
