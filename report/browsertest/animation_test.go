package browsertest

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/trace"
)

// room is a resource as the trace has it at some time.
type room struct {
	capacity     float64
	served, line []env.Record
	gaveUp       int
}

func readRooms(t *testing.T, path string, until float64) map[string]*room {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rooms, timedOut := map[string]*room{}, ""
	for r, err := range trace.Read(file) {
		if err != nil {
			t.Fatal(err)
		}
		if r.Time > until {
			break
		}
		same := func(other env.Record) bool { return other.Process == r.Process }
		switch at := rooms[r.Object]; r.Action {
		case env.ActionCreate:
			rooms[r.Object] = &room{capacity: r.Capacity}
		case env.ActionAbort:
			timedOut = r.Process
		case env.ActionEnqueue:
			at.line = append(at.line, r)
			slices.SortStableFunc(at.line, func(a, b env.Record) int { return a.Priority - b.Priority })
		case env.ActionDequeue:
			if at.line = slices.DeleteFunc(at.line, same); r.Process == timedOut {
				at.gaveUp++
			}
		case env.ActionGrant:
			at.served = append(at.served, r)
		case env.ActionRelease:
			at.served = slices.DeleteFunc(at.served, same)
		}
	}
	return rooms
}

func processes(records []env.Record) (names []string) {
	for _, r := range records {
		names = append(names, r.Process)
	}
	return names
}

func TestWhatIsDrawnAgreesWithTheTrace(t *testing.T) {
	for _, args := range [][]string{nil, {"-report-from", "40", "-show-replication", "2"}} {
		path := filepath.Join(t.TempDir(), "trace.jsonl")
		b := open(t, writeReport(t, clinic(), append(args, "-trace", path)...), screen{1600, 900}).watchCanvas()
		waited := 0
		for _, time := range []float64{90.5, 40, 41.25, 199, 55, 120, 121, 160.75, 70} {
			f, want := b.seek(time), []string{"in", "out"}
			drawn := 0
			for name, room := range readRooms(t, path, time) {
				want = append(want, name, fmt.Sprintf("%d of %v in use", len(room.served), room.capacity))
				if len(room.line) > 0 {
					want = append(want, fmt.Sprint(len(room.line), " waiting"))
				}
				if room.gaveUp > 0 {
					want = append(want, fmt.Sprint("× ", room.gaveUp, " gave up"))
				}
				wantRoom(b, f, b.wantMark(f.Texts, name), room)
				drawn, waited = drawn+len(room.served)+len(room.line), waited+len(room.line)
			}
			if diff := cmp.Diff(slices.Sorted(slices.Values(want)), slices.Sorted(slices.Values(words(f.Texts)))); diff != "" || len(f.Icons) != drawn {
				t.Errorf("time %v: %d icons for %d patients; texts (-trace +drawn):\n%s", time, len(f.Icons), drawn, diff)
			}
			b.wantLegible(f)
		}
		if waited < 20 {
			t.Errorf("only %d were seen waiting", waited)
		}
	}
}

// wantRoom wants those who are served under the title, and the line to the left of them, in its order.
func wantRoom(b *tab, f frame, title mark, room *room) {
	b.t.Helper()
	for _, name := range processes(room.served) {
		if m := b.wantMark(f.Icons, name); m.Y < title.Y || math.Abs(m.X+m.Width/2-title.X-title.Width/2) > 2.5*m.Width {
			b.t.Errorf("%s is not at %s", name, title.Text)
		}
	}
	var line []mark
	for _, name := range processes(room.line) {
		line = append(line, b.wantMark(f.Icons, name))
	}
	firstRow := slices.DeleteFunc(slices.Clone(line), func(m mark) bool { return m.Y != line[0].Y })
	if len(line) > 0 && (!slices.IsSortedFunc(firstRow, fromTheRight) || line[0].X > title.X || title.X-line[0].X > 4*line[0].Width) {
		b.t.Errorf("the line of %s is out of place or order: %+v", title.Text, line)
	}
}

func TestAllPartsShareOneClock(t *testing.T) {
	b := openWorkshop(t).watchCanvas()
	cursor := func() string { return eval[string](b, `document.querySelector(".cursor").style.left`) }
	atStart := cursor()
	b.seek(3.5)
	b.want("#clock", "3")
	b.want(".holder .name", "job.1")
	if now := eval[string](b, `document.getElementById("now").style.left`); !strings.Contains(now, "70%") || cursor() == atStart {
		t.Errorf("the timeline is at %s, and the cursor at %s", now, cursor())
	}
	b.click("#last")
	if b.time() != 5 {
		t.Errorf("the animation is at %v", b.time())
	}
	// The label under the axis says where time 2 is.
	b.scrollTo("#over-time")
	at := eval[[2]float64](b, `{ const box = [...document.querySelectorAll("[data-times] text")].find(n => n.textContent === "2").getBoundingClientRect(); [box.left + box.width / 2, box.top - 30] }`)
	b.do(chromedp.MouseClickXY(at[0], at[1]))
	if x := eval[float64](b, `document.querySelector(".cursor").getBoundingClientRect().left`); math.Abs(b.time()-2) > 0.05 || math.Abs(x-at[0]) > 3 {
		t.Errorf("a click at time 2 and x=%v went to %v and x=%v", at[0], b.time(), x)
	}

	b.click("#animation-play")
	b.waitFor(`document.getElementById("animation-time").valueAsNumber === 5`)
	b.want("#animation-play", "Play")
	b.wantPosition(workshopSteps - 1)
}

func TestClickFollowsOneInBothScenarios(t *testing.T) {
	b := open(t, writeReport(t, workshop(plain), "-sweep", "size=1,2"), desktop).watchCanvas()
	f := b.seek(2.5)
	if left, right := b.wantMark(f.Texts, "size=1"), b.wantMark(f.Texts, "size=2"); right.X < left.X+400 || math.Abs(right.Y-left.Y) > 2 {
		t.Errorf("the scenarios are not side by side: %+v, %+v", left, right)
	}
	b.clickOn(b.wantMark(f.Icons, "job.2"))
	b.want("#story h3", "job.2size=1", "job.2size=2")
	b.want("#story div:first-child li span:last-child", "starts", "waits for lathe", "gives up on lathe, after waiting 3", "leaves after 3 (timed out)")
	b.want("#story .latest span:last-child", "waits for lathe", "waits for lathe")
	b.wantMark(b.frame().Texts, "job.2")
	b.wantMark(b.seek(3).Texts, "× 1 gave up")
}

func TestColors(t *testing.T) {
	b := open(t, writeReport(t, clinic()), desktop).watchCanvas()
	for by, want := range map[string][]string{"name": {"patient"}, "mode": {"desk", "doctor", "nurse"}, "priority": {"priority 0", "priority 1"}} {
		b.do(chromedp.SetValue("#animation-color", by))
		b.want("#animation-legend li", want...)
		colors := map[[3]int]bool{}
		for _, icon := range slices.Concat(b.seek(60).Icons, b.seek(120).Icons, b.seek(180).Icons) {
			colors[icon.Color] = true
		}
		if len(colors) != len(want) {
			t.Errorf("by %s there are the colors %v", by, colors)
		}
	}
}

func TestTimelineByStationOrMode(t *testing.T) {
	b := openWorkshop(t)
	b.do(chromedp.SetValue("#lane-color", "station"))
	b.want("#legend li", "door", "lathe", "no station", "waiting")
	want := []string{"lathe from 0 to 2", "lathe, waiting from 0 to 2", "lathe from 2 to 4", "lathe, waiting from 0 to 3", "door, waiting from 0 to 5", "no station from 5 to 5"}
	if diff := cmp.Diff(want, eval[[]string](b, `[...document.querySelectorAll(".track div")].map(n => n.title)`)); diff != "" {
		t.Error(diff)
	}
	b = open(t, writeReport(t, clinic()), desktop)
	b.do(chromedp.SetValue("#lane-color", "mode"))
	b.want("#legend li", "desk", "doctor", "nurse", "waiting")
}

func TestKeyboardAloneWorksTheAnimation(t *testing.T) {
	b := openWorkshop(t).watchCanvas()
	b.do(chromedp.SetValue("#animation-speed", "1"), chromedp.Focus("#animation-play"))
	var reached []string
	for range 5 {
		b.do(chromedp.KeyEvent(kb.Tab))
		reached = append(reached, strings.TrimPrefix(eval[string](b, `document.activeElement.id`), "animation-"))
	}
	if diff := cmp.Diff([]string{"time", "speed", "color", "video", "canvas"}, reached); diff != "" {
		t.Fatal(diff)
	}
	b.do(chromedp.KeyEvent(kb.ArrowRight + kb.ArrowRight + kb.ArrowRight + kb.ArrowLeft + kb.ArrowDown + kb.ArrowDown))
	b.want("#story h3", "job.2")
	b.want("#clock", "2")
	b.do(chromedp.KeyEvent(kb.Escape + kb.Tab + kb.Enter))
	b.want("#story h3")
	b.waitFor(`document.querySelector("#whereabouts tr") !== null`)
	b.want("#whereabouts tr", "lathe 1 of 1 in use job.1 job.2", "shelf 1 inside", "door = shut packer.0", "packer 0 here")
	b.do(chromedp.Focus("#animation-canvas"), chromedp.KeyEvent(" "))
	b.want("#animation-play", "Pause")
}

func TestTokensGlideUnlessMotionIsReduced(t *testing.T) {
	for preference, glides := range map[string]bool{"no-preference": true, "reduce": false} {
		b := openWorkshop(t).watchCanvas()
		call(b, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-reduced-motion", Value: preference}}})
		want := b.seek(2).Icons
		b.seek(1)
		// Within one script no frame passes.
		eval[bool](b, `document.getElementById("next").click(), window.atOnce = painted, true`)
		there := eval[bool](b, `atOnce.icons.some(({ x }) => x === %v) && atOnce.icons.length === %d`, b.wantMark(want, "job.1").X, len(want))
		if there == glides {
			t.Errorf("%s: in place at once is %v", preference, there)
		}
		b.waitFor(fmt.Sprintf(`painted.icons.some(({ x }) => x === %v)`, b.wantMark(want, "job.2").X))
	}
}

func TestFloorPlan(t *testing.T) {
	b := open(t, writeReport(t, ferry()), desktop).watchCanvas()
	b.waitFor(`document.getElementById("animation-canvas").getContext("2d").getImageData(document.getElementById("animation-canvas").width / 2, 20, 1, 1).data[0] === 200`)
	middle := func(m mark) float64 { return m.X + m.Width/2 }
	f := b.seek(0)
	west, east := middle(b.wantMark(f.Texts, "west")), middle(b.wantMark(f.Texts, "east"))
	if booth := middle(b.wantMark(f.Texts, "booth")); math.Abs(booth-east) > 2 {
		t.Errorf("the booth is at %v, want %v", booth, east)
	}
	for time, share := range map[float64]float64{0: 0, 2.5: 0.25, 9: 0.9} {
		f = b.seek(time)
		for _, name := range []string{"boat.0", "guest.0"} {
			if x := middle(b.wantMark(f.Icons, name)); math.Abs(x-west-share*(east-west)) > 2 {
				t.Errorf("at time %v %s is at %v, between %v and %v", time, name, x, west, east)
			}
		}
	}
	f = b.seek(11)
	b.wantMark(f.Texts, "<b>landed</b>")
	if guest := b.wantMark(f.Icons, "guest.0"); guest.Y < b.wantMark(f.Texts, "booth").Y {
		t.Error("the guest has not gone to the booth")
	}
	b.want("#animation-warnings li", "The floor plan names “boot”, but nothing in this run is called that.")
}

func TestCrowdsAreCounted(t *testing.T) {
	b := open(t, writeReport(t, hospital()), desktop).watchCanvas()
	f := b.seek(1)
	for _, text := range []string{"bed × 300", "300 of 300 in use", "200 waiting"} {
		b.wantMark(f.Texts, text)
	}
	b.wantLegible(f)
}

func TestThoseOnOnePointAreCountedUnderWholeHeadings(t *testing.T) {
	const route = "the long way round by the harbour and the old town hall to the station"
	b := open(t, writeReport(t, busStop(), "-sweep", "route=a,"+route), phone).watchCanvas()
	f := b.seek(0.5)
	b.wantLegible(f)
	if b.wantMark(f.Texts, "+13"); len(f.Icons) != 2*7 {
		t.Errorf("%d riders are drawn in two panes, want 14", len(f.Icons))
	}
	if texts := strings.Join(words(f.Texts), " "); !strings.Contains(texts, route) {
		t.Errorf("the heading is not whole in %q", texts)
	}
	b.want("#animation-clock", "time 0.5")
	if f = b.seek(12); len(f.Icons) != 2*8 || strings.Contains(strings.Join(words(f.Texts), ""), "+") {
		t.Errorf("%d riders and %q, want 16 and no count", len(f.Icons), words(f.Texts))
	}
}

func TestSharedWorkAndChangesOfLine(t *testing.T) {
	b := open(t, writeReport(t, checkout()), desktop).watchCanvas()
	f := b.seek(3.5)
	if first, second := b.wantMark(f.Texts, "till A"), b.wantMark(f.Texts, "till B"); math.Abs(first.X-second.X) > 2 {
		t.Errorf("the tills are at %v and %v, want one above the other", first.X, second.X)
	}
	b.wantMark(f.Texts, "2 in use")
	b.want("#animation-legend li", "shopper") // nobody is blocked
	b.clickOn(b.wantMark(f.Icons, "shopper.2"))
	b.want("#story li span:last-child", "starts", "waits for till A", "changes to the line for till B", "gets till B, after waiting 1",
		"releases till B", "gets scanner", "releases scanner", "leaves after 4")
	b.wantMark(b.seek(5).Texts, "× 1 gave up")
}

func TestCalendarGivesClockTimes(t *testing.T) {
	model := bank()
	model.TimeUnit, model.Start = "min", time.Date(2026, 3, 2, 9, 0, 0, 0, time.FixedZone("", -5*3600))
	b := open(t, writeReport(t, model), desktop).watchCanvas()
	b.seek(95)
	b.want("#animation-clock", "Mon 2 Mar 2026 10:35")
	b.click("#zoom-all")
	for _, selector := range []string{"#axis span", "[data-times] text"} {
		if texts := b.texts(selector); !slices.Contains(texts, "12:00") {
			t.Errorf("%s: %q", selector, texts)
		}
	}
}

func TestVideoIsSaved(t *testing.T) {
	b, folder := open(t, writeReport(t, bank()), desktop), t.TempDir()
	call(b, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: folder})
	b.click("#animation-video")
	b.want("#animation-video", "Stop and save")
	b.waitFor(`document.getElementById("animation-time").valueAsNumber > 3 * document.getElementById("animation-speed").value`)
	b.click("#animation-video")
	b.want("#animation-play, #animation-video", "Play", "Save video")

	var files []string
	for len(files) == 0 && b.ctx.Err() == nil {
		time.Sleep(50 * time.Millisecond)
		files, _ = filepath.Glob(filepath.Join(folder, "bank.[mw][pe][4b]*"))
	}
	b.want("#animation-warnings li")
	// The report itself may play no media, so another page does.
	page := filepath.Join(folder, "play.html")
	if err := os.WriteFile(page, fmt.Appendf(nil, `<link rel="icon" href="data:,"><video autoplay muted src="data:video/%s;base64,%s"></video>`, filepath.Ext(files[0])[1:], base64Of(t, files[0])), 0o666); err != nil {
		t.Fatal(err)
	}
	open(t, page, desktop).waitFor(`[...document.querySelectorAll("video")].some(v => v.ended && v.currentTime > 1 && v.videoWidth > 1000)`)
}

// BenchmarkThousandEntities plays 1,000 entities that all move, for a second at a time.
func BenchmarkThousandEntities(b *testing.B) {
	tab := open(b, writeReport(b, crowd(1000)), desktop)
	tab.scrollTo("#animation")
	tab.do(chromedp.SetValue("#animation-speed", "1"))
	tab.click("#animation-play")
	var frames, seconds float64
	began := threadTime(tab)
	for b.Loop() {
		counted := result(tab, chromedp.Evaluate[[2]float64](`new Promise(done => requestAnimationFrame(first => {
			const count = (n) => requestAnimationFrame(now => now - first < 1000 ? count(n + 1) : done([n, (now - first) / 1000]));
			count(1);
		}))`, chromedp.EvalAwaitPromise))
		frames, seconds = frames+counted[0], seconds+counted[1]
	}
	b.ReportMetric(1000*(threadTime(tab)-began)/frames, "CPU-ms/frame")
	b.ReportMetric(frames/seconds, "frames/s")
	tab.want("#animation-play", "Pause")
	if n := eval[int](tab.watchCanvas(), `painted.icons.length`); n != 1000 {
		b.Errorf("%d entities are drawn", n)
	}
}
