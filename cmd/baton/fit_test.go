package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/batonsim/baton/dist"
	"github.com/batonsim/baton/dist/fit"
	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/replay"
)

func write(t *testing.T, name, contents string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(contents), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

type clock struct{ now float64 }

func (c *clock) Now() float64 { return c.now }

// calls is a log of three days, with a column for each kind of advice.
func calls(t *testing.T) string {
	t.Helper()
	rng, at := rand.New(rand.NewPCG(3, 4)), new(clock)
	hourly := make([]float64, 24)
	copy(hourly[9:], []float64{20, 60, 30})
	gaps, talk := dist.Arrivals(rng, at, hour, hourly), dist.Gamma(rng, 4, 18.4)
	var b strings.Builder
	b.WriteString("Received,Talk time,weight,hold,type,fee,steady,bursty,batch,queue\n")
	for row := 0; ; row++ {
		if at.now += gaps.Sample(); at.now > 3*day {
			return write(t, "calls.csv", b.String())
		}
		fmt.Fprintf(&b, "%s,%.2f,%.3f,%.3f,%.2f,5,%.4f,%.6f,%d,%c\n",
			time.Date(2024, 1, 1, 0, 0, int(at.now), 0, time.UTC).Format(time.DateTime), talk.Sample(), 10+2.5*rng.NormFloat64(),
			float64(rng.IntN(2))*talk.Sample(), float64(10*rng.IntN(2))+1+rng.Float64(), 5*rng.ExpFloat64(),
			dist.Gamma(rng, 0.5, 10).Sample(), row/30*100+row, "AB"[row%2])
	}
}

type output struct {
	Count int
	Notes []string
	Fits  []struct {
		Family, Spec string
		Params       map[string]float64
		AIC, KS, AD  float64
	}
	Rates    []float64
	Period   float64
	Poisson  bool
	Go, Spec string
}

func fitJSON(t *testing.T, args ...string) (out output) {
	t.Helper()
	stdout, stderr, status := baton(t, append([]string{"fit", "-format", "json"}, args...)...)
	if err := json.Unmarshal([]byte(stdout), &out); err != nil || status != 0 || out.Notes == nil || out.Fits == nil {
		t.Fatalf("%q: status %d, %v\n%s%s", args, status, err, stdout, stderr)
	}
	if lines := strings.Count(stderr, "\n"); lines != len(out.Notes) {
		t.Errorf("%q: the notes are %q, but on standard error %q", args, out.Notes, stderr)
	}
	return out
}

func TestFitAColumn(t *testing.T) {
	path := calls(t)
	out := fitJSON(t, "-column", "Talk time", path)
	best := out.Fits[0]
	if len(out.Fits) != 8 || best.Family != "gamma" || math.Abs(best.Params["shape"]-4) > 1 || best.AIC*best.KS*best.AD <= 0 || len(out.Notes) > 0 {
		t.Errorf("got %+v", out)
	}
	text, _, _ := baton(t, "fit", path, "-column", "talk_time")
	contains(t, text, best.Spec, "best", "rejected", `talkTime := dist.Gamma(sim.Stream("talkTime"), `, `-set "talkTime=`+best.Spec+`"`)

	if half := fitJSON(t, "-column", "Talk time", "-where", "queue=B", path); half.Count != out.Count/2 {
		t.Errorf("-where kept %d of %d", half.Count, out.Count)
	}
}

func TestFitArrivals(t *testing.T) {
	out := fitJSON(t, "-time", "Received", calls(t))
	if !out.Poisson || len(out.Rates) != 24 || out.Period != hour || out.Rates[8] != 0 || math.Abs(out.Rates[10]-60) > 15 || len(out.Notes) > 0 {
		t.Errorf("got %+v", out)
	}
}

func TestPlainTimesKeepTheirOrigin(t *testing.T) {
	var b strings.Builder
	for _, minute := range []int{550, 560, 575, 1990, 2003, 2030} { // all from 09:00 to 10:00
		fmt.Fprintln(&b, minute)
	}
	path := write(t, "minutes.txt", b.String())
	for _, args := range []string{"-cycle 1440 -period 60", "-unit min -cycle day -period 1h"} {
		out := fitJSON(t, append(strings.Fields(args), "-time", "#1", path)...)
		if len(out.Rates) != 24 || out.Rates[9] < 3 {
			t.Errorf("%s: got %v", args, out.Rates)
		}
	}
	contains(t, strings.Join(fitJSON(t, "-time", "#1", "-period", "10m", path).Notes, "\n"), "took the times for seconds")
}

func TestAdviceCompiles(t *testing.T) {
	simtest.SkipIfShort(t)
	path := calls(t)
	program := "package model\n\nimport (\n\"context\"\n\"math\"\n"
	for _, name := range strings.Fields("dist env process replay replay/xlsx") {
		program += fmt.Sprintf("%q\n", "github.com/batonsim/baton/"+name)
	}
	program += ")\n"
	for _, test := range []struct{ args, want, note string }{
		{"-column #2", "value := dist.Gamma(", "taken for the header"},
		{"-column weight", "weight := dist.Bounded(dist.Normal(", ""},
		{"-column hold", "hold := dist.Mapped(", "are 0"},
		{"-column type -where queue=A -max_rows 1000", `Where: "queue=A", MaxRows: 1000`, "nothing fits"},
		{"-column fee", "fee := dist.Constant(5)", "every value is 5"},
		{"-time Received", "dist.Arrivals(", ""},
		{"-time steady -gaps", "dist.Exponential(", ""},
		{"-time bursty -gaps", "dist.Gamma(", "not Poisson"},
		{"-time batch", "process.GenerateAt(", "not Poisson"},
		{"-rates fee -period 15m", "sim, 900, rates", ""},
		{"-rates fee -period 15m -model_unit h", "sim, 0.25, rates", ""},
		{"-time Received -model_unit min", "sim, 60, rates", ""},
		{"-time batch -unit s -model_unit min", "log.Times[i] /= 60\n", "not Poisson"},
		{"-time steady -gaps -unit min -model_unit min", `"arrivals"), 4.78`, ""},
		{"-column type -column_unit s -model_unit ms", `log.Values["value"][i] *= 1000` + "\n", "nothing fits"},
		{"-column fee -column_unit h -model_unit min", "fee := dist.Constant(300)", "every value is"},
	} {
		out := fitJSON(t, append(strings.Fields(test.args), path)...)
		contains(t, out.Go, test.want)
		contains(t, strings.Join(out.Notes, "\n"), test.note)
		if _, err := dist.Parse(out.Spec); err != nil && out.Spec != "" || test.note == "" && len(out.Notes) > 0 {
			t.Errorf("%s: %v, with the notes %q", test.args, err, out.Notes)
		}
		program += "func _(sim *env.Env, customer process.Func) error {\n" + out.Go + "\n"
		if variable := regexp.MustCompile(`(\w+) := dist`).FindStringSubmatch(out.Go); variable != nil {
			program += variable[1] + ".Sample()\n"
		}
		program += "return nil\n}\n"
	}
	workbook := input{path: "calls.xlsx", options: replay.Options{Time: "Received", Gaps: true, MaxBytes: 1 << 40}}
	program += "func _() error {\n" + workbook.code() + "_ = log\nreturn nil\n}\n"
	if out, err := exec.CommandContext(t.Context(), "go", "build", write(t, "model.go", program)).CombinedOutput(); err != nil {
		t.Errorf("%v\n%s\n%s", err, out, program)
	}
}

func TestReadersOptionsAndNotesReachTheUser(t *testing.T) {
	path := write(t, "work.csv", "work\n1:30\n2:10\nn/a\n0:45\n3:05\n")
	_, stderr, status := baton(t, "fit", "-column", "work", "-durations=m:ss", path)
	if contains(t, stderr, "line 4", "-skip="); status != 1 {
		t.Errorf("status %d", status)
	}
	out := fitJSON(t, "-durations=m:ss", "-skip=bad", path)
	if contains(t, strings.Join(out.Notes, "\n"), "line 4"); out.Count != 4 {
		t.Errorf("got %+v", out)
	}
}

func TestRepeatedFiltersAllApply(t *testing.T) {
	path := write(t, "work.csv", "work,class,site\n1,A,x\n2,A,x\n3,A,x\n4,A,y\n5,B,x\n6,A,x\n")
	if out := fitJSON(t, "-column", "work", "-where", "class=A", "-where", "site=x", "-skip", "2", "-skip", "3", path); out.Count != 2 {
		t.Errorf("%d rows were kept, want those of 3 and 6", out.Count)
	}
}

func TestNoColumnBelowATitle(t *testing.T) {
	_, stderr, _ := baton(t, "fit", write(t, "log.csv", "Export\n\nid;work\na;1\nb;2\n"))
	contains(t, stderr, "-column")
}

func TestOutliersAreNamed(t *testing.T) {
	column := func(d dist.Sampler) string {
		text := "work\n"
		for range 300 {
			text += fmt.Sprintf("%.2f\n", d.Sample())
		}
		return text
	}
	rng := rand.New(rand.NewPCG(1, 2))
	path := write(t, "work.csv", column(dist.Gamma(rng, 3, 1))+"999\n2\n9999\n")
	contains(t, strings.Join(fitJSON(t, path).Notes, "\n"), "to 999, with 2 of 303", "-skip=302,304")
	if out := fitJSON(t, "-column", "work", "-skip=302,304", path); len(out.Notes) > 0 {
		t.Errorf("without them: %q", out.Notes)
	}
	// A heavy tail has such jumps by nature.
	if notes := fitJSON(t, write(t, "tail.csv", column(dist.Pareto(rng, 1, 10))+"100000\n")).Notes; strings.Contains(fmt.Sprint(notes), "jump") {
		t.Errorf("a heavy tail: %q", notes)
	}
}

func TestEveryFamilyConverts(t *testing.T) {
	r, err := fit.Values([]float64{130, 480, 255, 390, 710, 305, 520, 188, 444})
	if err != nil || len(r.Fits) != 8 {
		t.Fatalf("%v, %v", r, err)
	}
	draw := func(text string) float64 {
		spec, err := dist.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		return spec.New(env.New(), "work").Sample()
	}
	for _, f := range r.Fits {
		inMinutes := conversion{"s", "min"}.spec(f)
		if ratio := draw(f.Spec) / draw(inMinutes); math.Abs(ratio-60) > 0.1 {
			t.Errorf("%s gives %v times as much as %s", f.Spec, ratio, inMinutes)
		}
	}
}

func TestTheFileGivesTheUnit(t *testing.T) {
	path := write(t, "work.csv", "start,end,lift (h),talk\n9:00,9:30,2,90s\n10:00,10:30,2,90s\n")
	for column, want := range map[string]string{"end-start": "constant(30)", "lift": "constant(120)", "talk": "constant(1.5)"} {
		if got := fitJSON(t, "-column", column, "-model_unit", "min", path).Spec; got != want {
			t.Errorf("%s: got %s, want %s", column, got, want)
		}
	}
	text, _, _ := baton(t, "fit", "-column", "end-start", path)
	contains(t, text, "The unit is s.", "-model_unit")
}

func TestWorkbook(t *testing.T) {
	book, path := excelize.NewFile(), filepath.Join(t.TempDir(), "calls.xlsx")
	_, err := book.NewSheet("March")
	column := []any{"fee", 1, 1, 2}
	if err := errors.Join(err, book.SetSheetCol("March", "A1", &column), book.SaveAs(path), book.Close()); err != nil {
		t.Fatal(err)
	}
	if out := fitJSON(t, "-sheet", "March", "-column", "fee", path); out.Count != 3 {
		t.Errorf("got %+v", out)
	}
}

func TestPage(t *testing.T) {
	path, page := calls(t), filepath.Join(t.TempDir(), "fit.html")
	for _, test := range []struct {
		args   []string
		charts int
		want   []string
	}{
		{[]string{"-column", "type", path}, 10, []string{"Histogram and densities", "Q-Q plots", "<li>nothing fits"}},
		{[]string{"-column", "hold", path}, 10, []string{"The zeros are left out"}},
		{[]string{"-time", "Received", path}, 12, []string{"Through the log", ">12:00<"}},
		{[]string{"-rates", "fee", path}, 1, []string{"Rates"}},
		{[]string{write(t, "tiny.csv", "0\n5e-324\n")}, 0, []string{"nothing fits"}},
		{[]string{"-column", "<b>", write(t, "one.csv", "<b>\n3\n")}, 0, []string{"<h1>&lt;b&gt; in one.csv"}},
	} {
		fitJSON(t, append(test.args, "-report", page)...)
		html, err := os.ReadFile(page)
		if charts := strings.Count(string(html), `role="img" aria-label`); err != nil || charts != test.charts {
			t.Errorf("%q: %d charts, %v", test.args, charts, err)
		}
		contains(t, string(html), test.want...)
	}
}

func TestFitMistakes(t *testing.T) {
	path := calls(t)
	before, _ := os.ReadFile(path)
	for _, test := range []struct {
		args   []string
		status int
		want   string
	}{
		{nil, 2, "has several columns"},
		{[]string{"-column", "talk"}, 1, `among "Received", "Talk time"`},
		{[]string{"-column", "fee", "-time", "Received"}, 2, "-column has no use with -time"},
		{[]string{"-column", "fee", "-column", "hold"}, 2, "given twice"},
		{[]string{"-column", "fee", "-where", "queue!=", "-where", "hold<60"}, 1, "not a condition"},
		{[]string{"-column", "fee", "-model_unit", "min"}, 2, "add -column_unit"},
		{[]string{"-time", "batch", "-model_unit", "min"}, 2, "add -unit"},
		{[]string{"-column", "fee", "-model_unit", "m"}, 2, "the units are"},
		{[]string{"-column", "fee", "-period", "1h"}, 2, "-period has no use with -column"},
		{[]string{"-column", "fee", "-unit", "min"}, 2, "-column_unit"},
		{[]string{"-time", "Received", "-period", "-1h"}, 2, "a length of time above 0"},
		{[]string{"-time", "Received", "-period", "7h", "-cycle", "day"}, 1, "not a whole number of periods"},
		{[]string{"-time", "fee"}, 1, "two different times"},
		{[]string{"-column", "fee", "-format", "csv"}, 2, "text and json"},
		{[]string{"-column", "fee", "-report", path}, 2, "other than the input"},
	} {
		stdout, stderr, status := baton(t, append(append([]string{"fit"}, test.args...), path)...)
		if contains(t, stderr, test.want); status != test.status || stdout != "" {
			t.Errorf("%q: status %d, with %q", test.args, status, stdout)
		}
	}
	if after, _ := os.ReadFile(path); string(after) != string(before) {
		t.Error("the input changed")
	}
}

func TestVariableNames(t *testing.T) {
	for header, want := range map[string]string{
		"Talk time (s)": "talkTime", "WAIT_MS": "waitMs", "GeneratedTokens": "generatedTokens", "end-start": "endStart",
		"Größe": "größe", "#2": "value", "type": "value", "len": "value", "sim": "value", "%": "value",
	} {
		if got := variableFor(header); got != want {
			t.Errorf("%q gives %q, want %q", header, got, want)
		}
	}
}
