package cli_test

import (
	"os"
	"path/filepath"
	"testing"
)

func TestJSONOfOneReplicationHasNoInterval(t *testing.T) {
	wantOutput(t, "-format json", `
{
  "version": 1,
  "model": "toy",
  "scenarios": [
    {
      "params": {
        "size": 2,
        "label": "plain",
        "fail_at": -1
      },
      "replications": 1,
      "metrics": {
        "end": {
          "mean": 10
        },
        "total": {
          "mean": 2
        }
      }
    }
  ]
}
`)
}

func TestSeriesOfTheFirstReplication(t *testing.T) {
	path := filepath.Join(t.TempDir(), "series.csv")
	run(t, 0, "-sweep size=3,4 -replications 5 -set label==A1 -series", path)
	if got, _ := os.ReadFile(path); string(got) != "series,time,value\n'=A1,5,3\n" {
		t.Errorf("got %q", got)
	}
	stdout, stderr := run(t, 1, "-series", filepath.Join(filepath.Dir(path), "nowhere", "series.csv"))
	if wantIn(t, stderr, "nowhere"); stdout != "" {
		t.Error("the experiment ran although its series had nowhere to go")
	}
}

func TestSeriesOnTheScreenStaysOutOfDataFormats(t *testing.T) {
	const series = "series,time,value\nplain,5,2\n"
	stdout, _ := run(t, 0, "-series -")
	wantIn(t, stdout, series)
	for _, format := range []string{"-format json", "-format csv"} {
		want, _ := run(t, 0, format)
		if stdout, stderr := run(t, 0, format+" -series -"); stdout != want || stderr != series {
			t.Errorf("%s: got %q, and %q on standard error", format, stdout, stderr)
		}
	}
}
