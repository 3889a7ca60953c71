package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/internal/display"
)

// reproduction returns the shell command that runs the assignment and nothing else:
// the last of as many shards as there are replications up to it.
func (c *command) reproduction(a experiment.Assignment) string {
	words := program()
	for _, setting := range c.model.NonDefault(a.Params) {
		words = append(words, "-set", setting.Name+"="+setting.Value)
	}
	add := func(name string, value any) { words = append(words, name, fmt.Sprint(value)) }
	add("-seed", a.Seed)
	if a.Until > 0 {
		add("-until", a.Until)
	} else if c.model.Until > 0 {
		add("-until", "inf")
	}
	if a.Warmup > 0 {
		add("-warmup", a.Warmup)
	}
	if a.Drain {
		words = append(words, "-drain")
	}
	if c.given.Engine != env.Coroutines {
		add("-engine", c.given.Engine)
	}
	add("-replications", a.Replication+1)
	add("-shard", fmt.Sprintf("%d/%d", a.Replication, a.Replication+1))
	for i, word := range words {
		words[i] = shellQuote(word)
	}
	return strings.Join(words, " ")
}

// program returns how to start this program again. What "go run" builds is
// gone when it ends, or hidden in a cache.
func program() []string {
	if len(os.Args) == 0 {
		return nil
	}
	info, ok := debug.ReadBuildInfo()
	built := strings.Contains(filepath.ToSlash(os.Args[0]), "/go-build")
	if built && ok && info.Path != "" && info.Path != "command-line-arguments" {
		return []string{"go", "run", info.Path}
	}
	return []string{os.Args[0]}
}

func shellQuote(word string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=/.,:@"
	if word != "" && strings.Trim(word, plain) == "" {
		return word
	}
	if display.Escape(word) != word {
		return shellEscape(word)
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// shellEscape spells a word that must not reach the terminal as it is.
func shellEscape(word string) string {
	var b strings.Builder
	for _, c := range []byte(word) {
		if c < ' ' || c > '~' || strings.IndexByte(`'\%`, c) >= 0 {
			fmt.Fprintf(&b, `\%03o`, c)
		} else {
			b.WriteByte(c)
		}
	}
	if strings.HasSuffix(word, "\n") {
		return "$'" + b.String() + "'" // not every shell has this form, but the other drops a last line break
	}
	return `"$(printf '` + b.String() + `')"`
}
