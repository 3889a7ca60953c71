package report

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"strings"
)

//go:embed assets
var assets embed.FS

func styles() string {
	return bundle("page.css", "status.css", "player.css", "timeline.css", "animation.css")
}

// scripts share one module, in which each may use what comes before it.
func scripts() string {
	return bundle("dom.js", "clock.js",
		"run.js", "flows.js", "cards.js", "layout.js", "icons.js", "motion.js", "pane.js", "screen.js", "story.js", "video.js", "animation.js",
		"film.js", "stage.js", "timeline.js", "controls.js", "cursors.js", "main.js")
}

func bundle(names ...string) string {
	var b strings.Builder
	for _, name := range names {
		data, _ := assets.ReadFile("assets/" + name) // it is embedded
		b.WriteString("\n" + string(data))
	}
	// A browser drops carriage returns before it checks the script's hash.
	return strings.ReplaceAll(b.String(), "\r\n", "\n")
}

// policy forbids the page all requests, and any script but its own.
func policy(script string) string {
	sum := sha256.Sum256([]byte(script))
	return "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src 'unsafe-inline'; " +
		"script-src 'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
