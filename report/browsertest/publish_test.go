package browsertest

import (
	"net/url"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

func TestPublishedModel(t *testing.T) {
	s := publish(t, "testdata/carwash")
	s.wantAtMost10MB(t)
	t.Run("scenarios", func(t *testing.T) { compareScenarios(t, s) })
	t.Run("phone", func(t *testing.T) { followOnPhone(t, s) })
	t.Run("files", func(t *testing.T) { chooseFiles(t, s) })
	t.Run("mistakes", func(t *testing.T) { makeMistakes(t, s) })
	t.Run("stop", func(t *testing.T) { stopRuns(t, s) })
	t.Run("markup", func(t *testing.T) { followMarkup(t, s) })
	t.Run("not a model", func(t *testing.T) { publishOtherPrograms(t, s) })
}

// The example that reads workbooks is the largest.
func TestPublishedReplay(t *testing.T) {
	s := publish(t, "../../examples/replay")
	s.wantAtMost10MB(t)
	r := s.open(t, "", desktop, 2)
	r.wantFiguresOf(t)
	r.choose("1.log", put(t, filepath.Join(s.module, "März calls.csv"), "Received;Talk\n2026-03-02 09:00:00;1:30\n2026-03-02 09:00:20;0:45\n"))
	r.enter("1.time", "Received")
	r.enter("1.work", "Talk")
	if got := r.run(); !strings.Contains(got, `März calls.csv: line 2, column "Talk"`) {
		t.Errorf("an ambiguous duration gets %q", got)
	}
	r.enter("1.durations", "m:ss")
	r.wantFiguresOf(t, "-set", "log=März calls.csv", "-set", "time=Received", "-set", "work=Talk", "-set", "durations=m:ss")
}

// threeScenarios is a link of version 1, which must keep its meaning.
const threeScenarios = "#v=1&1.gap=5&2.bays=3&3=Dry+%26+slow&3.dry=true&3.wash=lognormal%282%2C+0.3%29&replications=40&seed=18446744073709551615&warmup=30"

func (s *site) threeScenarioFlags(t *testing.T) []string {
	put(t, filepath.Join(s.module, "table.csv"), "name,bays,dry,wash\nBase,,,\nbays 3,3,,\nDry & slow,,true,\"lognormal(2, 0.3)\"\n")
	return strings.Fields("-set gap=5 -scenarios table.csv -compare -replications 40 -seed 18446744073709551615 -warmup 30")
}

func compareScenarios(t *testing.T, s *site) {
	r := s.open(t, "", desktop, 3)
	r.want("header", "Carwash A day at a car wash.")
	r.save("publish-start-wide", chromedp.FullScreenshot(100))
	if got := eval[string](r.tab, `{ const s = document.querySelector("[type=range]"); [s.min, s.max, s.step].join() }`); got != "0,0.99,0.01" {
		t.Errorf("the slider for at least 0 and below 1 has %s", got)
	}
	r.wantFiguresOf(t)

	r.enter("1.gap", "5")
	r.await(`!document.getElementById("stale").hidden`)
	r.click("#add", `[id="2.bays"] ~ [aria-label="One more"]`, "#add", "#add", `[aria-label="Remove scenario 3"]`, "#more summary")
	r.enter("name-3", "Dry & slow")
	r.enter("3.dry", "true")
	r.enter("3.wash", "lognormal(2, 0.3)")
	r.enter("replications", "40")
	r.enter("seed", "18446744073709551615") // too large for a number in JavaScript
	r.enter("warmup", "30")
	args := s.threeScenarioFlags(t)
	r.wantFiguresOf(t, args...)
	r.await(`document.getElementById("stale").hidden`)
	if got, want := r.download("txt"), execute(t, s.module, "./native", args...); !strings.HasPrefix(got, want) {
		t.Errorf("the text is\n%s\nwant\n%s", got, want)
	}
	if got := r.download("csv"); !strings.Contains(got, "\nDry & slow,") {
		t.Errorf("the table is\n%s", got)
	}
	r.save("publish-results-wide", chromedp.CaptureScreenshot())
	open(t, put(t, filepath.Join(t.TempDir(), "report.html"), r.download("html")), desktop).want("h1", "carwash")

	if got := eval[string](r.tab, `document.querySelector("iframe").getAttribute("sandbox")`); got != "allow-scripts allow-downloads" {
		t.Errorf("the sandbox is %q", got)
	}
	report := r.report()
	before := report.texts("#animation-clock")[0]
	report.click(`nav a[href="#animation"]`)
	report.waitFor(`location.href === "about:srcdoc#animation"`)
	report.click("#animation-play")
	report.waitFor(`document.getElementById("animation-clock").innerText !== "` + before + `"`)
	r.save("publish-animation-wide", chromedp.CaptureScreenshot())
	r.click("#back")
	r.save("publish-form-wide", chromedp.CaptureScreenshot())

	if link := eval[string](r.tab, `location.hash`); link != threeScenarios {
		t.Errorf("the link is %s", link)
	}

	r.follow("replications=5&warmup=auto&until=2000&drain=true")
	r.wantFiguresOf(t, strings.Fields("-replications 5 -warmup auto -until 2000 -drain")...)
}

func followOnPhone(t *testing.T, s *site) {
	r := s.open(t, threeScenarios, phone, 1)
	r.wantNoSidewaysScrolling(phone)
	r.save("publish-form-narrow", chromedp.CaptureScreenshot())
	r.wantFiguresOf(t, s.threeScenarioFlags(t)...)
	r.report().wantNoSidewaysScrolling(phone)
	r.wantNoSidewaysScrolling(phone)
	r.save("publish-results-narrow", chromedp.CaptureScreenshot())
}

func chooseFiles(t *testing.T, s *site) {
	r := s.open(t, "#v=1&1.bookings=cars.txt&2=late&replications=6", desktop, 2)
	r.run()
	r.awaitText("fault-1.bookings", "Choose your copy")
	r.await(`document.getElementById("results").hidden`)

	r.choose("1.bookings", put(t, filepath.Join(s.module, "cars.txt"), "1 2 3 4"))
	r.choose("2.bookings", put(t, filepath.Join(t.TempDir(), "cars.txt"), "400 401"))
	put(t, filepath.Join(s.module, "cars (2).txt"), "400 401")
	put(t, filepath.Join(s.module, "table.csv"), "name,bookings\nBase,\nlate,cars (2).txt\n")
	args := strings.Fields("-set bookings=cars.txt -scenarios table.csv -compare -replications 6")
	r.wantFiguresOf(t, args...)

	r.choose("1.bookings", put(t, filepath.Join(s.module, "cars.txt"), "1 2 3 5"))
	r.await(`!document.getElementById("stale").hidden`)
	r.wantFiguresOf(t, args...)
	r.click("#back")
	r.save("publish-files-wide", chromedp.CaptureScreenshot())
}

func makeMistakes(t *testing.T, s *site) {
	r := s.open(t, "", desktop, 2)
	r.enter("1.bays", "0")
	r.enter("1.gap", "1,5")
	r.awaitText("fault-1.bays", `parameter bays: "0" is not valid; it takes a whole number, at least 1`)
	r.awaitText("fault-1.gap", `parameter gap: "1,5" is not valid; it takes a number, above 0`)
	r.run()
	r.await(`document.activeElement.id === "1.bays" && document.getElementById("results").hidden`)
	r.save("publish-fault-wide", chromedp.CaptureScreenshot())

	for _, test := range [][2]string{
		{"1.bays=10", "the yard has room for nine bays"},
		{"2.bays=10", "bays 10: the yard has room for nine bays"},
		{"1=a&2=a", `two scenarios are named "a"`},
		{"replications=many", `invalid value "many" for replications`},
		{"warmup=500", "warmup is 500, which leaves nothing to measure"},
		{"replications=9&1.trouble=crash", "a pipe has burst"},
		{"replications=9&1.trouble=request&1.label=" + url.QueryEscape(s.address), "the request was refused"},
		{"replications=9&1.trouble=error", "replication 3 of trouble=error failed: the water is off"},
	} {
		r.follow(test[0])
		if got := r.run(); !strings.Contains(got, test[1]) || strings.Contains(got, "\n") {
			t.Errorf("%s: the message is %q, want %q", test[0], got, test[1])
		}
	}
	r.save("publish-failure-wide", chromedp.CaptureScreenshot())
	r.forget("Content Security Policy") // the browser logs the request that it has refused
	r.click("#reset")
	r.wantFiguresOf(t)
}

func stopRuns(t *testing.T, s *site) {
	r := s.open(t, "#replications=9&1.trouble=loop", desktop, 2)
	r.click("#run")
	r.await(`document.getElementById("progress").value > 0`)
	r.click("#stop")
	r.awaitText("status", "Stopped")

	r.follow("replications=200000&until=5")
	r.click("#run")
	r.await(`document.getElementById("progress").value > 1`)
	r.awaitText("status", " of 200,000 replications")
	r.save("publish-running-wide", chromedp.CaptureScreenshot())
	r.click("#stop")
	r.awaitText("status", "Stopped")

	r.follow("replications=2100&until=5") // more than are handed out at once
	r.wantFiguresOf(t, "-replications", "2100", "-until", "5")
	r.click("#reset")
	r.wantFiguresOf(t)
	r.click("#repeat")
	r.await(`document.getElementById("single").hidden && document.getElementById("stale").hidden && location.hash === "#v=1&replications=30"`)
}

func followMarkup(t *testing.T, s *site) {
	const markup = `"></script><img src=x onerror=alert(1)>$&`
	escaped := url.QueryEscape(markup)
	r := s.open(t, "#1.trouble="+escaped+"&1.bookings="+escaped+"&"+escaped+"=1&99999999.bays=2&1.__proto__=1&%zz", desktop, 2)
	r.awaitText("fault-1.trouble", "<img src=x")
	r.want("#link-notes", "The link has settings that this page does not know, and leaves out: "+markup+"=1, 99999999.bays=2, 1.__proto__=1, %zz=")
	r.want("img")

	r.follow("1=" + escaped + "&1.label=" + escaped + "&2.bays=3")
	if failure := r.run(); failure != "" || r.value("name-1") != markup {
		t.Fatalf("%q, with the name %q", failure, r.value("name-1"))
	}
	report := r.report()
	if notes := report.texts("#notes")[0]; !strings.Contains(notes, markup) {
		t.Errorf("the notes are %q", notes)
	}
	report.want("img")
	r.want("img")
}

func publishOtherPrograms(t *testing.T, s *site) {
	for body, want := range map[string]string{
		"_ = cli.Extension(nil)": "never calls cli.Main",
		"cli.Main()":             "main.go:3:",
	} {
		put(t, filepath.Join(s.module, "other", "main.go"), "package main\nimport \"github.com/batonsim/baton/cli\"\nfunc main() { "+body+" }\n")
		command := exec.CommandContext(t.Context(), "go", "run", "github.com/batonsim/baton/cmd/baton", "publish", "other")
		command.Dir = s.module
		if output, err := command.CombinedOutput(); err == nil || !strings.Contains(string(output), want) {
			t.Errorf("%s: %v\n%s", body, err, output)
		}
	}
}
