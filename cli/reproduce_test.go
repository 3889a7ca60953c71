package cli_test

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestCommandReproducesTheFailureInAShell(t *testing.T) {
	needsUnix(t)
	shell := func(command string) string {
		cmd := exec.CommandContext(t.Context(), "sh", "-c", command)
		cmd.Env = append(os.Environ(), programVariable+"=1")
		output, _ := cmd.CombinedOutput()
		return string(output)
	}
	_, want := run(t, 1, "-set fail_at=6 -seed 5 -until inf -warmup 1 -engine channels -replications 20 -set", "label=it's $HOME, \"really\"\x1b[2J\n100%\\")
	_, command, _ := strings.Cut(want, "To run it alone:\n")
	wantIn(t, command, "-seed 5 -until inf -warmup 1 -engine channels -replications 7 -shard 6/7")
	if strings.Contains(want, "\x1b") || strings.Count(command, "\n") != 1 {
		t.Errorf("control characters came out raw: %q", want)
	}
	if strings.Contains(want, "size") {
		t.Errorf("a parameter that has its default is listed:\n%s", want)
	}

	_, args, _ := strings.Cut(command, " -set ")
	if diff := cmp.Diff(want, shell("'"+os.Args[0]+"' -set "+args)); diff != "" {
		t.Error(diff)
	}
	wantIn(t, shell("'"+os.Args[0]+"' -set "+strings.Replace(args, "fail_at=6", "fail_at=5", 1)), "(1 replication)", "total   14\n")
}

func TestQuotedWordsSurviveTheShell(t *testing.T) {
	needsUnix(t)
	_, stderr := run(t, 1, "-set fail_at=0 -set", `label=it's $HOME, "really"`)
	_, args, _ := strings.Cut(stderr, " -set ")
	output, _ := exec.CommandContext(t.Context(), "sh", "-c", "echo "+args).Output()
	wantIn(t, string(output), `label=it's $HOME, "really" -set`)
}
