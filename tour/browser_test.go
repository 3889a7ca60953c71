package main

import (
	"bytes"
	"compress/gzip"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/systeminfo"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/batonsim/baton/internal/website"
)

func TestEditBreakMendAndRun(t *testing.T) {
	b, lessons := open(t), course(t)
	first := lessons[0]
	b.screenshot("first")
	if n := b.toolRequests.Load(); n > 0 {
		t.Errorf("%d tools were downloaded before the first Run", n)
	}

	b.toolsGone.Store(true)
	b.run("#run", "failed")
	b.wantText("#output", "the server answers 404")
	b.toolsGone.Store(false)

	eval[bool](b, `new MutationObserver(() => (window.shares ??= new Set()).add(document.querySelector("#progress").value))
		.observe(document.querySelector("#progress"), {attributeFilter: ["value"]}), true`)
	b.run("#run", "done")
	b.wantText("#output", first.Runs[0].output)
	if !eval[bool](b, `shares.size > 10 && shares.has(1)`) {
		t.Error("the progress bar did not fill step by step")
	}

	b.write(strings.Replace(first.Source, `"takes out tray", tray)`, `"café", try)`, 1))
	b.run("#run", "failed")
	b.wantText("#output", "main.go:21:37: undefined: try")
	b.waitFor(`document.querySelector(".cm-lintRange-error")?.textContent === "try"`)
	b.click("#output .place")
	b.waitFor(`document.querySelector(".cm-lineNumbers .cm-activeLineGutter").textContent === "21"`)
	b.screenshot("error")

	b.do(chromedp.KeyEvent(kb.ArrowRight+kb.ArrowRight+"a"), chromedp.KeyEvent(kb.Enter, chromedp.KeyModifiers(chromedp.ModifierCtrl)))
	b.waitFor(`document.querySelector("#status").textContent.startsWith("Done")`)
	b.wantText("#output", "60 baker.0 café 3")
	if marked := b.text(".cm-lintRange-error"); marked != "" {
		t.Errorf("%q is still marked", marked)
	}

	// Neither a solution, another lesson nor a reload costs the edit, or a download.
	b.click("details:last-of-type summary")
	b.run("details [data-run]", "done")
	b.wantText("#output", "baker.1")
	b.screenshot("solution")
	b.click("#mine")
	b.wantText(".cm-content", "café")
	b.click("#next")
	b.waitFor(`document.querySelector(".cm-content").textContent.includes("barista")`)
	b.goTo(first)
	b.toolsGone.Store(true)
	b.reload()
	b.run("#run", "done")
	b.wantText("#output", "60 baker.0 café 3")

	eval[bool](b, `window.confirm = () => true, true`)
	b.click("#reset")
	b.reload()
	b.wantText(".cm-content", "takes out tray")
}

func TestProgramsThatGoWrong(t *testing.T) {
	b := open(t)
	program := func(body string) {
		b.write("package main\n\nimport \"fmt\"\n\nfunc main() {\n\tfmt.Println(\"<b>begun\")\n\t" + body + "\n}\n")
	}
	for body, shown := range map[string]string{"for {}": "<b>begun", `for { fmt.Println("again") }`: "too much output"} {
		program(body)
		b.click("#run")
		b.waitFor(`document.querySelector("#output").textContent.includes(%q)`, shown)
		b.run("#stop", "stopped")
	}
	for body, shown := range map[string]string{
		"var s []int; s[1] = 0":        "lesson/main.go:7",
		"<-make(chan int)":             "all goroutines are asleep",
		"main()":                       "nested too deeply",
		"}; import \"nowhere\"; var {": "syntax error",
	} {
		program(body)
		b.run("#run", "failed")
		b.wantText("#output", shown)
	}
	b.write("package main\n\nimport \"net/http\"\n\nfunc main() { println(http.StatusOK) }\n")
	b.run("#run", "failed")
	b.wantText("#output", "main.go:3:8: package net/http is not in the tour")

	program(`for i := range 20000 { fmt.Println("line", i) }`)
	b.run("#run", "done")
	b.wantText("#output", "line 19999\n")
}

var solutions = flag.Bool("solutions", false, "also build every solution in the browser; the tests of docs always run them natively")

func TestLessonsPrintWhatTheTutorialShows(t *testing.T) {
	b := open(t)
	for _, l := range course(t) {
		t.Run(l.Anchor, func(t *testing.T) {
			b := &tab{t: t, ctx: b.ctx}
			b.goTo(l)
			b.screenshot(l.Anchor)
			eval[bool](b, `document.querySelectorAll("details").forEach(node => node.open = true), true`)
			for i, r := range l.Runs {
				if r.Solution != "" && !*solutions {
					continue
				}
				b.run(fmt.Sprintf(`[data-run="%d"]`, i), "done")
				got := eval[string](b, `[...document.querySelectorAll("#output .stdout")].map(node => node.textContent).join("")`)
				if strings.TrimSpace(got) != strings.TrimSpace(r.output) {
					t.Errorf("run %d prints:\n%s\nand not:\n%s", i, got, r.output)
				}
				t.Logf("run %d: %s %s", i, b.text("#status"), b.text("#output .stderr"))
			}
			b.screenshot(l.Anchor + "-run")
		})
	}
}

func TestPlayerAndAnimationShowTheStudentsProgram(t *testing.T) {
	b, lessons := open(t), course(t)
	const hasCashier = `page.querySelector("#objects").textContent.includes("cashier") && page.querySelector("#animation-clock").textContent`
	const back = "#report button"

	b.goTo(lessons[1])
	b.write(strings.Replace(lessons[1].Source, `"barista"`, `"cashier"`, 1))
	b.run("#animate", "done")
	b.inReport(hasCashier)
	b.screenshot("animation")
	b.click(back)
	b.run("#step", "done")
	b.inReport(`page.querySelector("#next").click(), page.querySelector("#happened").textContent.includes("main.go:")`)
	b.screenshot("player")
	b.click(back)

	// A run without an end is shown up to some time.
	b.goTo(lessons[2])
	b.write(strings.Replace(lessons[2].Source, "500_000", "1e15", 1))
	b.run("#animate", "done")
	b.inReport(`document.querySelector("#report-notes").textContent.includes("shows its beginning")`)
	b.click(back)

	b.goTo(lessons[8])
	b.write(strings.Replace(lessons[8].Source, `New(sim, "baristas"`, `New(sim, "cashier"`, 1))
	b.run(`[data-run="1"]`, "done")
	b.wantText("#output", "It wrote day.html")
	b.click("#output .file button")
	b.inReport(hasCashier)
	b.click(back)
	b.run("#step", "done")
	b.inReport(hasCashier)
}

func TestNarrowScreen(t *testing.T) {
	const width = 360
	b, lessons := open(t), course(t)
	b.do(chromedp.EmulateViewport(width, 740, chromedp.EmulateMobile, chromedp.EmulateTouch))
	b.screenshot("narrow-first")
	for _, l := range lessons {
		b.goTo(l)
		if got := eval[int](b, `document.querySelectorAll("details").forEach(node => node.open = true), document.documentElement.scrollWidth`); got > width {
			t.Errorf("%s is %d wide", l.Title, got)
		}
	}
	b.goTo(lessons[1])
	b.click("details:last-of-type summary")
	b.run("details [data-run]", "done")
	if !eval[bool](b, `(box => box.top > 60 && box.bottom <= innerHeight + 1)(document.querySelector("#result").getBoundingClientRect())`) {
		t.Error("the output or its buttons are out of view")
	}
	b.screenshot("narrow-run")
	b.run("#animate", "done")
	b.inReport(`page.querySelector("#animation-clock").textContent`)
	b.screenshot("narrow-animation")
	b.click("#report button")
	b.goTo(lessons[11])
	b.click("#args")
	b.screenshot("narrow-arguments")
	b.do(chromedp.Navigate(b.address + "manual/docs/semantics.html"))
	if got := eval[int](b, `document.documentElement.scrollWidth`); got > width {
		t.Errorf("a page of the manual is %d wide", got)
	}
	b.screenshot("narrow-manual")
}

func TestSiteNamesNoFolderOfItsBuilder(t *testing.T) {
	if err := buildSite(); err != nil {
		t.Fatal(err)
	}
	folders, err := website.Go(t.Context(), ".", "env", "GOMODCACHE", "GOCACHE")
	if err != nil {
		t.Fatal(err)
	}
	envFolder, _ := filepath.Abs(filepath.Join(checkout, "env"))
	err = filepath.WalkDir(siteDir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(path)
		if unpacked, notPacked := gzip.NewReader(bytes.NewReader(data)); notPacked == nil {
			data, err = io.ReadAll(unpacked)
		}
		for _, folder := range append(strings.Split(folders, "\n"), envFolder, filepath.Join(os.TempDir(), "baton-tour")) {
			if bytes.Contains(data, []byte(folder)) {
				t.Errorf("%s has %s", path, folder)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

// The time from an edit to its output, once the tools are loaded. The processor time is that of the whole browser.
func BenchmarkEditToOutput(b *testing.B) {
	tab, lessons := open(b), course(b)
	cpu := func() (seconds float64) {
		info, err := chromedp.CallBrowser(tab.ctx, systeminfo.GetProcessInfo, cdp.Empty{})
		if err != nil {
			tab.t.Fatal(err)
		}
		for _, process := range info.ProcessInfo {
			seconds += process.CPUTime
		}
		return seconds
	}
	for _, l := range []lesson{lessons[1], lessons[7]} {
		b.Run(l.Anchor, func(b *testing.B) {
			tab.t = b
			tab.goTo(l)
			tab.run("#run", "done")
			start := cpu()
			for i := 0; b.Loop(); i++ {
				tab.write(fmt.Sprintln(l.Source, "// edit", i))
				tab.run("#run", "done")
			}
			b.ReportMetric((cpu()-start)/float64(b.N), "cpu-s/op")
		})
	}
}
