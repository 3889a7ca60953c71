// Command play runs conformance scenarios, one JSON object a line on standard
// input, and prints the log of each. See README.md for the format.
package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"

	"github.com/batonsim/baton/env"
)

func main() {
	var engine env.Engine
	flag.TextVar(&engine, "engine", env.Channels, "channels or coroutines")
	flag.Parse()
	if err := playAll(os.Stdin, os.Stdout, engine); err != nil {
		fmt.Fprintln(os.Stderr, "play:", err)
		os.Exit(1)
	}
}

// playAll goes on after a scenario that fails, and returns all the failures.
func playAll(in io.Reader, out io.Writer, engine env.Engine) error {
	var failures []error
	decoder, encoder := json.NewDecoder(bufio.NewReader(in)), json.NewEncoder(out)
	for number := 1; ; number++ {
		var s scenario
		if err := decoder.Decode(&s); errors.Is(err, io.EOF) {
			return errors.Join(failures...)
		} else if err != nil {
			return errors.Join(append(failures, fmt.Errorf("scenario %d: %w", number, err))...)
		}
		log, err := play(&s, env.UseEngine(engine))
		if err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", s.ID, err))
		}
		if err := encoder.Encode(result{s.ID, log}); err != nil {
			return err
		}
	}
}

type result struct {
	ID  string   `json:"id"`
	Log []string `json:"log"`
}
