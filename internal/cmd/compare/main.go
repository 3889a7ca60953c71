// Command compare times Baton's two engines and SimPy on the same workloads,
// in turns, and prints the median seconds of each whole process. Run it inside
// the repository. It needs a Python with SimPy, such as Debian's python3-simpy3.
package main

import (
	_ "embed"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"time"
)

//go:embed workloads.py
var simpyWorkloads string

func main() {
	n := flag.Int("n", 1_000_000, "the size of each workload")
	runs := flag.Int("runs", 3, "how often to time each")
	python := flag.String("python", "", "the Python to use (default: the first that has SimPy)")
	flag.Parse()
	if *n < 1 || *runs < 1 || flag.NArg() != 0 {
		fmt.Fprintln(os.Stderr, "compare takes only flags, and -n and -runs must be at least 1")
		os.Exit(2)
	}
	if err := compare(os.Stdout, *n, *runs, *python); err != nil {
		fmt.Fprintln(os.Stderr, "compare:", err)
		os.Exit(1)
	}
}

func compare(out io.Writer, n, runs int, python string) error {
	python, err := findSimPy(python)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "baton-compare")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	bench := filepath.Join(dir, "bench.exe")
	if err := execute("go", "build", "-o", bench, "github.com/batonsim/baton/internal/cmd/bench"); err != nil {
		return err
	}

	contenders := [][]string{{python, "-c", simpyWorkloads}, {bench, "-engine", "channels"}, {bench, "-engine", "coroutines"}}
	fmt.Fprintf(out, "%-10s %8s %17s %17s\n", "seconds", "SimPy", "channels", "coroutines")
	for _, workload := range []string{"store", "customers", "clinic", "days", "hold1k", "hold100k"} {
		s, err := medianSeconds(contenders, runs, workload, strconv.Itoa(n))
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "%-10s %8.3f %8.3f (%5.1fx) %8.3f (%5.1fx)\n", workload, s[0], s[1], s[0]/s[1], s[2], s[0]/s[2])
	}
	return nil
}

func findSimPy(chosen string) (string, error) {
	candidates := []string{"python3", "python", "/usr/bin/python3"}
	if chosen != "" {
		candidates = []string{chosen}
	}
	for _, python := range candidates {
		if execute(python, "-c", "import simpy") == nil {
			return python, nil
		}
	}
	return "", fmt.Errorf("none of %v can import simpy; install SimPy, or name a Python that has it with -python", candidates)
}

// medianSeconds lets the contenders take turns, so that a slow spell of the
// machine hits them alike.
func medianSeconds(contenders [][]string, runs int, args ...string) ([]float64, error) {
	samples := make([][]float64, len(contenders))
	for range runs {
		for i, command := range contenders {
			began := time.Now()
			if err := execute(slices.Concat(command, args)...); err != nil {
				return nil, err
			}
			samples[i] = append(samples[i], time.Since(began).Seconds())
		}
	}
	medians := make([]float64, len(samples))
	for i, s := range samples {
		slices.Sort(s)
		medians[i] = (s[(runs-1)/2] + s[runs/2]) / 2
	}
	return medians, nil
}

func execute(command ...string) error {
	output, err := exec.Command(command[0], command[1:]...).CombinedOutput()
	if err != nil {
		return errors.Join(fmt.Errorf("%s: %w", command[0], err), errors.New(string(output)))
	}
	return nil
}
