package browsertest

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	gocmp "github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

// site is a model that has been published from a module of its own, and put on a plain file server under a sub-path.
type site struct {
	module, folder, address string
	requests                atomic.Int64
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func put(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func execute(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), program, args...)
	var stderr strings.Builder
	command.Dir, command.Stderr = dir, &stderr
	command.Env = append(command.Environ(), "GOWORK=off")
	stdout, err := command.Output()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", program, args, err, stderr.String())
	}
	return string(stdout)
}

// publish copies the program in source to a new module, with a file data/price.txt.
func publish(t *testing.T, source string) *site {
	t.Helper()
	root, checkout := t.TempDir(), must(filepath.Abs("../.."))
	s := &site{module: filepath.Join(root, "my model"), folder: filepath.Join(root, "www", "team", "model")}
	if err := os.CopyFS(s.module, os.DirFS(source)); err != nil {
		t.Fatal(err)
	}
	const baton = "github.com/batonsim/baton"
	for _, name := range []string{"go.mod", "go.sum"} { // Baton's own spare a look-up of each module
		put(t, filepath.Join(s.module, name), string(must(os.ReadFile(filepath.Join(checkout, name)))))
	}
	put(t, filepath.Join(s.module, "data", "price.txt"), "12.5")
	execute(t, s.module, "go", "mod", "edit", "-module", "example.com/model", "-require", baton+"@v0.0.0", "-replace", baton+"="+checkout)
	execute(t, s.module, "go", "build", "-o", "native", ".")
	execute(t, s.module, "go", "run", baton+"/cmd/baton", "publish", "-o", s.folder, "-include", "data/price.txt", ".")

	files := http.FileServer(http.Dir(filepath.Join(root, "www")))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.requests.Add(1)
		files.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	s.address = server.URL + "/team/model/"
	return s
}

func (s *site) wantAtMost10MB(t *testing.T) {
	t.Helper()
	var size int64
	for _, entry := range must(os.ReadDir(s.folder)) {
		size += must(entry.Info()).Size()
	}
	if t.Logf("the site has %d bytes", size); size > 10e6 {
		t.Error("that is over 10 MB")
	}
}

// reader is a tab with a published model. Its test fails if the server hears from it once it has loaded.
type reader struct {
	*tab
	site *site
}

func (s *site) open(t *testing.T, link string, size screen, cores int64) reader {
	t.Helper()
	r := reader{visit(t, s.address+link, size), s}
	call(r.tab, emulation.SetHardwareConcurrencyOverride, emulation.SetHardwareConcurrencyOverrideParams{HardwareConcurrency: cores})
	r.await(`document.getElementById("loading").hidden`)
	r.want("#failure-text", "")
	requests := s.requests.Load()
	t.Cleanup(func() {
		if more := s.requests.Load() - requests; more > 0 {
			t.Errorf("%d requests after the page had loaded", more)
		}
	})
	return r
}

func (r reader) await(condition string, args ...any) {
	r.t.Helper()
	result(r.tab, chromedp.Poll[bool](fmt.Sprintf(condition, args...), chromedp.WithPollingInterval(50*time.Millisecond), chromedp.WithPollingTimeout(time.Minute)))
}

func (r reader) awaitText(id, text string) {
	r.t.Helper()
	r.await(`document.getElementById(%q).textContent.includes(%q)`, id, text)
}

func (r reader) value(id string) string {
	r.t.Helper()
	return eval[string](r.tab, `document.getElementById(%q).value`, id)
}

// enter types into a box, or picks from a menu.
func (r reader) enter(id, text string) {
	r.t.Helper()
	isBox := eval[bool](r.tab, `{
		const node = document.getElementById(%q);
		node.focus();
		if (node.select) node.select();
		else node.value = %q, node.dispatchEvent(new Event("change"));
		!!node.select }`, id, text)
	if isBox {
		call(r.tab, input.InsertText, input.InsertTextParams{Text: text})
	}
}

func (r reader) choose(id, path string) {
	r.t.Helper()
	r.do(chromedp.SetUploadFiles(chromedp.CSS(fmt.Sprintf("[id=%q]", id)), []string{path}))
	r.await(`document.getElementById(%q).value === ""`, id) // it has been read
}

// follow goes to other settings, as pasting a link does.
func (r reader) follow(link string) {
	r.t.Helper()
	result(r.tab, chromedp.Evaluate[bool](fmt.Sprintf(
		`new Promise(done => { addEventListener("hashchange", () => done(true)); location.hash = %q })`, link), chromedp.EvalAwaitPromise))
}

// run presses Run, and returns the message of a failure.
func (r reader) run() string {
	r.t.Helper()
	eval[bool](r.tab, `document.getElementById("status").textContent = "", document.getElementById("failure").hidden = true`)
	r.click("#run")
	r.await(`/^(Done|Correct)/.test(document.getElementById("status").textContent) || !document.getElementById("failure").hidden`)
	return eval[string](r.tab, `document.getElementById("failure").hidden ? "" : document.getElementById("failure-text").textContent`)
}

func (r reader) download(extension string) string {
	r.t.Helper()
	folder := r.t.TempDir()
	call(r.tab, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: folder})
	r.click("#download-" + extension)
	for ; r.ctx.Err() == nil; time.Sleep(20 * time.Millisecond) {
		if paths := must(filepath.Glob(filepath.Join(folder, "*."+extension))); len(paths) > 0 {
			if data := must(os.ReadFile(paths[0])); len(data) > 0 {
				return string(data)
			}
		}
	}
	r.t.Fatalf("no .%s file came", extension)
	return ""
}

// wantFiguresOf runs the model, and compares the summary with that of the command line.
func (r reader) wantFiguresOf(t *testing.T, args ...string) {
	t.Helper()
	if failure := r.run(); failure != "" {
		t.Fatal(failure)
	}
	decode := func(text string) (summary map[string]any) {
		if err := json.Unmarshal([]byte(text), &summary); err != nil || summary["scenarios"] == nil {
			t.Fatal(err, text)
		}
		return summary
	}
	want := decode(execute(t, r.site.module, "./native", append(args, "-format", "json")...))
	if diff := gocmp.Diff(want, decode(r.download("json")), cmpopts.EquateApprox(1e-12, 0)); diff != "" {
		t.Errorf("the summary (-command line +page):\n%s", diff)
	}
}

// report returns the frame, which the browser keeps in a process of its own.
func (r reader) report() *tab {
	r.t.Helper()
	for ; r.ctx.Err() == nil; time.Sleep(50 * time.Millisecond) {
		for _, target := range must(chromedp.Targets(r.ctx)) {
			if target.Type == "iframe" {
				ctx, detach := chromedp.NewContext(context.WithoutCancel(r.ctx), chromedp.WithTargetID(target.TargetID),
					chromedp.WithDetachOnCancel(), chromedp.WithListener(func(event any) { r.listen(event, "about:srcdoc") }))
				r.t.Cleanup(detach)
				frame := &tab{t: r.t, ctx: ctx}
				frame.waitFor(`document.readyState === "complete" && !!document.querySelector("main")`)
				return frame
			}
		}
	}
	r.t.Fatal("there is no frame")
	return nil
}

// forget drops the problems that the test has meant to cause.
func (r reader) forget(text string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.problems = slices.DeleteFunc(r.problems, func(problem string) bool { return strings.Contains(problem, text) })
}
