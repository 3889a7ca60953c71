package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

const subPath = "/classes/simulation/"

var siteDir string

var buildSite = sync.OnceValue(func() error { return build(context.Background(), siteDir, io.Discard) })

func TestMain(m *testing.M) {
	var err error
	if siteDir, err = os.MkdirTemp("", "baton-tour-test"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(siteDir)
	m.Run()
}

// tab is the tour in a new browser, from a plain file server. Its test fails if
// the page throws, or asks for anything outside its folder.
type tab struct {
	t       testing.TB
	ctx     context.Context
	address string

	toolRequests atomic.Int64
	toolsGone    atomic.Bool
}

func open(t testing.TB) *tab {
	t.Helper()
	program, err := exec.LookPath(cmp.Or(os.Getenv("BATON_CHROMIUM"), "chromium"))
	if err != nil {
		t.Fatalf("%v; install Chromium, or name its program in BATON_CHROMIUM", err)
	}
	if err := buildSite(); err != nil {
		t.Fatal(err)
	}
	b := &tab{t: t}
	files := http.StripPrefix(subPath, http.FileServer(http.Dir(siteDir)))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-store") // so that only the tour's own cache is tested
		if strings.HasPrefix(r.URL.Path, subPath+"tools/") {
			if b.toolRequests.Add(1); b.toolsGone.Load() {
				http.NotFound(w, r)
				return
			}
		}
		files.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	b.address = server.URL + subPath

	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(program), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	ctx, stopClock := context.WithTimeout(context.Background(), 15*time.Minute)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx, chromedp.WithListener(b.listen))
	t.Cleanup(func() {
		closeTab()
		stopBrowser()
		stopClock()
	})
	b.ctx = ctx
	b.do(chromedp.EmulateViewport(1366, 768), chromedp.Navigate(b.address))
	b.waitFor(`document.querySelector(".cm-line") && !document.querySelector("#loading")`)
	return b
}

func (b *tab) listen(event any) {
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		if address := e.Request.URL; strings.HasPrefix(address, "http") && !strings.HasPrefix(address, b.address) {
			b.t.Errorf("request for %s", address)
		}
	case *runtime.EventExceptionThrown:
		b.t.Errorf("exception: %+v", e.ExceptionDetails.Exception)
	}
}

func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

func result[T any](b *tab, action chromedp.Action[T]) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, action)
	if err != nil {
		b.t.Fatal(err)
	}
	return value
}

func eval[T any](b *tab, format string, args ...any) T {
	b.t.Helper()
	return result(b, chromedp.Evaluate[T](fmt.Sprintf(format, args...), chromedp.EvalAwaitPromise))
}

func (b *tab) waitFor(format string, args ...any) {
	b.t.Helper()
	condition := fmt.Sprintf(format, args...)
	for deadline := time.Now().Add(3 * time.Minute); !eval[bool](b, "Boolean(%s)", condition); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			b.t.Fatalf("never true: %s\n%s\n%.2000s", condition, b.text("#status"), b.text("#output"))
		}
	}
}

func (b *tab) text(selector string) string {
	b.t.Helper()
	return eval[string](b, `[...document.querySelectorAll(%q)].map(node => node.textContent).join("\n")`, selector)
}

func (b *tab) wantText(selector, part string) {
	b.t.Helper()
	if got := b.text(selector); !strings.Contains(got, part) {
		b.t.Errorf("%s lacks %q:\n%.2000s", selector, part, got)
	}
}

// click uses the mouse, and so misses what is hidden or covered.
func (b *tab) click(selector string) {
	b.t.Helper()
	at := eval[[2]float64](b, `{
		const node = document.querySelector(%q);
		node.scrollIntoView({block: "center"});
		const box = node.getBoundingClientRect();
		[box.left + box.width / 2, box.top + box.height / 2] }`, selector)
	b.do(chromedp.MouseClickXY(at[0], at[1]))
}

func (b *tab) goTo(l lesson) {
	b.t.Helper()
	eval[string](b, `location.hash = %q`, l.Anchor)
	b.waitFor(`document.querySelector("#title").textContent === %q`, l.Title)
}

func (b *tab) reload() {
	b.t.Helper()
	b.do(chromedp.Reload())
	b.waitFor(`document.querySelector(".cm-line") && !document.querySelector("#loading")`)
}

// write replaces the program, as selecting all and pasting does.
func (b *tab) write(source string) {
	b.t.Helper()
	b.click(".cm-scroller")
	b.do(chromedp.KeyEvent("a", chromedp.KeyModifiers(chromedp.ModifierCtrl)))
	eval[bool](b, `{
		const clipboardData = new DataTransfer();
		clipboardData.setData("text/plain", %q);
		document.activeElement.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true})) }`, source)
}

// run presses a button, waits for the end, and checks how it ended.
func (b *tab) run(button, want string) {
	b.t.Helper()
	b.click(button)
	b.waitFor(`document.querySelector("#workbench").dataset.state !== "busy"`)
	if got := eval[string](b, `document.querySelector("#workbench").dataset.state`); got != want {
		b.t.Fatalf("%s ended as %s, not %s: %s\n%.2000s", button, got, want, b.text("#status"), b.text("#output"))
	}
}

// inReport waits until the condition holds for the report, whose document is called page.
func (b *tab) inReport(condition string) {
	b.t.Helper()
	b.waitFor(`(page => page?.readyState === "complete" && page.querySelector("main") && (%s))(document.querySelector("#report iframe")?.contentDocument)`, condition)
}

func (b *tab) screenshot(name string) {
	b.t.Helper()
	if folder := os.Getenv("BATON_SCREENSHOTS"); folder != "" {
		eval[bool](b, `new Promise(done => setTimeout(done, 500, true))`)
		if err := os.WriteFile(filepath.Join(folder, "tour-"+name+".png"), result(b, chromedp.CaptureScreenshot()), 0o666); err != nil {
			b.t.Fatal(err)
		}
	}
}
