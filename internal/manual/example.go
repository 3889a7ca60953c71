package manual

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// Example is a whole program, with what a page says that it prints.
type Example struct {
	Source string
	// Block gives the program: in full, by naming its file, or as a diff. For
	// further commands to an earlier program, it is Output.
	Block    Block
	Output   Block
	Commands []Command
}

// Command is one run of a program.
type Command struct {
	Args   []string
	Output string
}

var packageMain = regexp.MustCompile(`(?m)^package main\b`)

// IsProgram reports whether b is a whole Go program.
func (b Block) IsProgram() bool { return b.Language == "go" && packageMain.MatchString(b.Text) }

// Commands returns the lines "$ go run PACKAGE ARGS" of a console block, each
// with the output that follows it. An argument may stand in single quotes.
func (b Block) Commands(pkg string) (commands []Command) {
	if b.Language != "console" {
		return nil
	}
	ours := false
	for line := range strings.Lines(b.Text) {
		if !strings.HasPrefix(line, "$ ") {
			if ours {
				commands[len(commands)-1].Output += line
			}
			continue
		}
		words := split(line)
		if ours = len(words) >= 4 && slices.Equal(words[1:4], []string{"go", "run", pkg}); ours {
			commands = append(commands, Command{Args: words[4:]})
		}
	}
	return commands
}

// Commands is [Block.Commands] for all blocks of the page.
func (p *Page) Commands(pkg string) (commands []Command) {
	for _, b := range p.Blocks {
		commands = append(commands, b.Commands(pkg)...)
	}
	return commands
}

var word = regexp.MustCompile(`(?:'[^']*'|\S)+`)

func split(line string) []string {
	words := word.FindAllString(line, -1)
	for i := range words {
		words[i] = strings.ReplaceAll(words[i], "'", "")
	}
	return words
}

// Examples returns the programs of the page, by the convention that
// docs/docs_test.go describes, and the places that break it.
func (p *Page) Examples() (examples []Example, problems []*Problem) {
	var latest string // a diff does not change it
	for i := 0; i < len(p.Blocks); i++ {
		b := p.Blocks[i]
		var source string
		var err error
		switch {
		case b.IsProgram():
			source, latest = b.Text, b.Text
		case b.File != "":
			source, err = readText(filepath.Join(filepath.Dir(p.Path), b.File))
			latest = source
		case b.Language == "diff" && latest != "":
			source, err = patch(latest, b.Text)
		case latest != "" && b.Commands(".") != nil:
			examples = append(examples, Example{latest, b, b, b.Commands(".")})
			continue
		default:
			continue
		}
		commands := p.commandsAfter(i)
		if commands == nil {
			problems = append(problems, b.Errorf("the next block must be the program's output, marked text or console"))
			continue
		}
		if i++; err != nil {
			problems = append(problems, b.Errorf("%v", err))
		} else {
			examples = append(examples, Example{source, b, p.Blocks[i], commands})
		}
	}
	return examples, problems
}

func (p *Page) commandsAfter(i int) []Command {
	if i+1 == len(p.Blocks) {
		return nil
	}
	next := p.Blocks[i+1]
	if next.Language == "text" || next.Language == "" {
		return []Command{{Output: next.Text}}
	}
	return next.Commands(".")
}
