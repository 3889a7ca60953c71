package browsertest

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/batonsim/baton/experiment"
)

// wantLegibleOnEachScreen looks at some times of a run, wide and narrow.
func wantLegibleOnEachScreen(t *testing.T, name, path string) {
	for width, s := range map[string]screen{"wide": desktop, "narrow": phone} {
		t.Run(width, func(t *testing.T) {
			b := open(t, path, s).watchCanvas()
			end := eval[float64](b, `Number(document.getElementById("animation-time").max)`)
			for _, share := range []float64{0.98, 0.7, 0.11, 0.4} {
				b.wantLegible(b.seek(share * end))
			}
			b.want("#animation-warnings li")
			b.wantNoSidewaysScrolling(s)
			b.save(name+"-"+width, chromedp.Screenshot("#animation .card"))
		})
	}
}

func reportOfExample(t *testing.T, name, flags string) (path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "report.html")
	command := exec.CommandContext(t.Context(), "go", append([]string{"run", "./examples/" + name, "-replications", "2", "-report", path}, strings.Fields(flags)...)...)
	command.Dir = "../.."
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return path
}

func TestExamplesAreLegible(t *testing.T) {
	sweeps := map[string]string{
		"bank": "-sweep clerks=2,4", "emergency": "-sweep roster=flat,peak", "productionline": "-sweep buffer=0,8",
		"elevator": "-set gap=5", "callcentre": "-sweep trained=0,6 -set shift_end=handover",
	}
	programs, err := filepath.Glob("../../examples/*/main.go")
	if err != nil || len(programs) == 0 {
		t.Fatal("no examples", err)
	}
	for _, program := range programs {
		if source, err := os.ReadFile(program); err != nil || !strings.Contains(string(source), "cli.Main(") {
			continue
		}
		name := filepath.Base(filepath.Dir(program))
		t.Run(name, func(t *testing.T) { wantLegibleOnEachScreen(t, name, reportOfExample(t, name, sweeps[name])) })
	}
}

func TestOtherShapesAreLegible(t *testing.T) {
	for _, model := range []experiment.Model{factory("chain", 10, 1, 0), factory("fan", 3, 3, 0), factory("jobshop", 5, 1, 0.5), hospital(), checkout(), workshop(plain)} {
		t.Run(model.Name, func(t *testing.T) { wantLegibleOnEachScreen(t, model.Name, writeReport(t, model)) })
	}
}
