package browsertest

import (
	"cmp"
	"context"
	"encoding/base64"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/performance"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	gocmp "github.com/google/go-cmp/cmp"
	"go.uber.org/goleak"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/experiment"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// writeReport makes a report as a user would, and returns its path.
func writeReport(t testing.TB, model experiment.Model, args ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "report.html")
	var output strings.Builder
	if status := cli.Run(t.Context(), model, append(args, "-report", path), &output, &output); status != 0 {
		t.Fatalf("exit status %d\n%s", status, output.String())
	}
	return path
}

type screen struct{ width, height int64 }

var (
	desktop = screen{1280, 900}
	phone   = screen{360, 740}
)

// tab is an open report. Its test fails if the page ever logs anything, throws,
// opens a dialog or asks for another file.
type tab struct {
	t   testing.TB
	ctx context.Context

	mu       sync.Mutex
	problems []string
	loaded   bool
}

func open(t testing.TB, path string, s screen) *tab {
	t.Helper()
	return visit(t, (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String(), s)
}

// visit lets the page ask for whatever begins as its address does.
func visit(t testing.TB, address string, s screen) *tab {
	t.Helper()
	program, err := exec.LookPath(cmp.Or(os.Getenv("BATON_CHROMIUM"), "chromium"))
	if err != nil {
		t.Fatalf("%v; install Chromium, or name its program in BATON_CHROMIUM", err)
	}
	// As root, and only then, chromedp adds --no-sandbox.
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(program), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	ctx, stopClock := context.WithTimeout(context.Background(), 3*time.Minute)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	b := &tab{t: t}
	ctx, closeTab := chromedp.NewContext(ctx, chromedp.WithListener(func(event any) { b.listen(event, address) }))
	b.ctx = ctx
	t.Cleanup(func() {
		closeTab()
		stopBrowser()
		stopClock()
		b.mu.Lock()
		defer b.mu.Unlock()
		for _, problem := range b.problems {
			t.Error(problem)
		}
		if !b.loaded {
			t.Error("the request for the page itself was not seen, so others could be missed")
		}
	})
	var emulation []chromedp.EmulateViewportOption
	if s == phone {
		emulation = append(emulation, chromedp.EmulateMobile, chromedp.EmulateTouch)
	}
	b.do(chromedp.EmulateViewport(s.width, s.height, emulation...), chromedp.Navigate(address))
	return b
}

func (b *tab) listen(event any, address string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	problem := func(format string, args ...any) { b.problems = append(b.problems, fmt.Sprintf(format, args...)) }
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		if home, _, _ := strings.Cut(address, "#"); strings.HasPrefix(e.Request.URL, home) {
			b.loaded = true
		} else if !strings.HasPrefix(e.Request.URL, "data:") && !strings.HasPrefix(e.Request.URL, "blob:") {
			problem("request for %s", e.Request.URL)
		}
	case *runtime.EventExceptionThrown:
		problem("exception: %+v", e.ExceptionDetails.Exception)
	case *runtime.EventConsoleAPICalled:
		problem("console.%s", e.Type)
	case *log.EventEntryAdded:
		problem("log: %s", e.Entry.Text)
	case *page.EventJavascriptDialogOpening:
		problem("dialog: %s", e.Message)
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
	return result(b, chromedp.Evaluate[T](fmt.Sprintf(format, args...)))
}

func (b *tab) click(selectors ...string) {
	b.t.Helper()
	for _, selector := range selectors {
		b.clickAt(selector, 0.5)
	}
}

// clickAt clicks with the mouse, at a share of the element's width.
func (b *tab) clickAt(selector string, share float64) {
	b.t.Helper()
	at := eval[[2]float64](b, `{
		const node = document.querySelector(%q);
		node.scrollIntoView({block: "nearest"});
		const box = node.getBoundingClientRect();
		[box.left + box.width * %v, box.top + box.height / 2] }`, selector, share)
	b.do(chromedp.MouseClickXY(at[0], at[1]))
}

func (b *tab) scrollTo(selector string) {
	b.t.Helper()
	eval[bool](b, `document.querySelector(%q).scrollIntoView(), true`, selector)
}

// texts returns the visible text of all matches, with white space evened out.
func (b *tab) texts(selector string) []string {
	b.t.Helper()
	return eval[[]string](b, `[...document.querySelectorAll(%q)].map(n => (n.innerText ?? n.textContent).replace(/\s+/g, " ").trim())`, selector)
}

func (b *tab) want(selector string, want ...string) {
	b.t.Helper()
	if diff := gocmp.Diff(append([]string{}, want...), b.texts(selector)); diff != "" {
		b.t.Errorf("%s (-want +got):\n%s", selector, diff)
	}
}

func (b *tab) waitFor(condition string) {
	b.t.Helper()
	result(b, chromedp.Poll[bool](condition))
}

func (b *tab) wantNoSidewaysScrolling(s screen) {
	b.t.Helper()
	if width := eval[int64](b, `document.documentElement.scrollWidth`); width > s.width {
		b.t.Errorf("the page is %d wide on a screen of %d", width, s.width)
	}
}

func (b *tab) save(name string, screenshot chromedp.Action[[]byte]) {
	b.t.Helper()
	if folder := os.Getenv("BATON_SCREENSHOTS"); folder != "" {
		const painted = `new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))`
		result(b, chromedp.Evaluate[bool](painted, chromedp.EvalAwaitPromise))
		if err := os.WriteFile(filepath.Join(folder, name+".png"), result(b, screenshot), 0o666); err != nil {
			b.t.Fatal(err)
		}
	}
}

func base64Of(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return base64.StdEncoding.EncodeToString(data)
}

func call[P, R any](b *tab, command cdp.Command[P, R], params P) R {
	b.t.Helper()
	value, err := chromedp.Call(b.ctx, command, params)
	if err != nil {
		b.t.Fatal(err)
	}
	return value
}

// threadTime returns the seconds of CPU that the page's main thread has used.
func threadTime(b *tab) float64 {
	b.t.Helper()
	call(b, performance.Enable, performance.EnableParams{})
	metrics := call(b, performance.GetMetrics, cdp.Empty{}).Metrics
	return metrics[slices.IndexFunc(metrics, func(m *performance.Metric) bool { return m.Name == "ThreadTime" })].Value
}
