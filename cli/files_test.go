package cli_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/experiment"
	"github.com/batonsim/baton/replay"
)

var (
	logFile  = experiment.File("log", "arrivals")
	settings = experiment.String("settings", "settings.txt", "a path that the model does not declare as one")
)

var reader = experiment.Model{
	Name: "reader", Params: []experiment.Parameter{logFile, settings},
	Build: func(_ *env.Env, r *experiment.Replication) error {
		_, err := replay.ReadFile(logFile.Get(r), replay.Options{Time: "time"})
		return err
	},
}

// runModel is run for another model.
func runModel(t *testing.T, m experiment.Model, status int, args string) (stdout, stderr string) {
	t.Helper()
	var out, errs strings.Builder
	if got := cli.Run(t.Context(), m, strings.Fields(args), &out, &errs); got != status {
		t.Fatalf("%s: exit status %d, want %d\n%s", args, got, status, errs.String())
	}
	return out.String(), errs.String()
}

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestNoOutputReplacesAnInput(t *testing.T) {
	needsUnix(t)
	t.Chdir(t.TempDir())
	const log = "time\n1\n2\n"
	writeFile(t, "log.csv", log)
	writeFile(t, "settings.txt", log)
	for name, target := range map[string]string{"link.csv": "log.csv", "here": ".", "dangling.txt": "new.txt"} {
		if err := os.Symlink(target, name); err != nil {
			t.Fatal(err)
		}
	}
	runModel(t, reader, 0, "-set log=log.csv -out r.txt")
	for _, flag := range []string{" -trace ", " -report ", " -series "} {
		for _, args := range []string{
			"-merge r.txt" + flag + "log.csv",
			"-merge r.txt" + flag + "link.csv",
			"-merge r.txt" + flag + "here/r.txt",
			"-sweep log=other.csv,./link.csv" + flag + "log.csv",
			"-set log=log.csv" + flag + "settings.txt",
			"-set log=log.csv -out new.txt" + flag + "here/new.txt",
			"-set log=log.csv -out new.txt" + flag + "dangling.txt",
		} {
			_, stderr := runModel(t, reader, 2, args)
			wantIn(t, stderr, "would replace")
		}
	}
	writeFile(t, "empty.txt", "")
	_, stderr := runModel(t, reader, 2, "-set log=empty.txt -out empty.txt")
	wantIn(t, stderr, "also an input")
	for _, path := range []string{"log.csv", "settings.txt"} {
		if got, _ := os.ReadFile(path); string(got) != log {
			t.Errorf("%s now holds %q", path, got)
		}
	}
}

func TestBadInputLeavesTheViewsAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "r.html", "yesterday")
	late := reader
	late.Build = func(sim *env.Env, r *experiment.Replication) error {
		sim.Note("reading")
		return reader.Build(sim, r)
	}
	runModel(t, late, 1, "-set log=lost.csv -report r.html")
	if got, _ := os.ReadFile("r.html"); string(got) != "yesterday" {
		t.Errorf("the report now holds %.40q", got)
	}
}

func TestOutputDoesNotReplaceTheRedirectedSummary(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "out.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	var stderr strings.Builder
	cli.Run(t.Context(), model, []string{"-series", file.Name()}, file, &stderr)
	wantIn(t, stderr.String(), "where the shell sends")
}

func TestFileErrorsNameCauseAndRemedy(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "bad.csv", "time\n1\nsoon\n")
	writeFile(t, "log.csv", "time\n1\n")
	for _, c := range []struct {
		args   string
		status int
		want   string
	}{
		{"", 2, "give it with -set log=FILE"},
		{"-set log=lost.csv", 1, "parameter log: "},
		{"-set log=bad.csv", 1, "bad.csv: line 3"},
		{"-out no/r.jsonl", 1, "-out no/r.jsonl: the folder no does not exist"},
		{"-report no/r.html", 1, "-report no/r.html: the folder no does not exist"},
		{"-set log=log.csv -out r.csv", 0, "-format csv"},
		{"-set log=log.csv -out bad.csv", 1, "-format csv"},
		{"-set log=log.csv,settings=x", 1, "write -set log=log.csv -set settings=x"},
	} {
		_, stderr := runModel(t, reader, c.status, c.args)
		if wantIn(t, stderr, c.want); strings.Contains(stderr, "replication") {
			t.Errorf("%s blames a replication: %s", c.args, stderr)
		}
	}
}
