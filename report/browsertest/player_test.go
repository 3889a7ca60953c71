package browsertest

import (
	"slices"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/google/go-cmp/cmp"
)

// workshopSteps counts the set-up too.
const workshopSteps = 15

func openWorkshop(t *testing.T) *tab {
	t.Helper()
	b := open(t, writeReport(t, workshop(plain)), desktop)
	b.scrollTo("#player")
	return b
}

func (b *tab) wantPosition(want int) {
	b.t.Helper()
	if got := eval[int](b, `document.getElementById("position").valueAsNumber`); got != want {
		b.t.Errorf("the player is at event %d, want %d", got, want)
	}
}

func TestStepsShowTheModel(t *testing.T) {
	b := openWorkshop(t)
	b.want("#clock", "0")
	b.want("#future tr", "0 job.0 starts", "0 job.1 starts", "0 job.2 starts", "0 packer.0 starts", "5 callback fires")

	b.click(slices.Repeat([]string{"#next"}, 5)...)
	b.want("#future tr", "2 job.0 ends its hold", "3 job.1 times out on 1 of lathe", "3 job.2 times out on 1 of lathe", "5 callback fires")
	b.want("#happened .detail", "", "until 2 (+2)")
	b.want(".reading", "1 of 1 in use", "0 inside", "= shut")
	b.want(".holder .name", "job.0")
	b.want(".waiter .name", "job.1", "job.2", "packer.0")
	b.want("#elsewhere .name")

	b.click(slices.Repeat([]string{"#next"}, 4)...)
	b.want("#clock", "3")
	b.want("#happened strong", "abort", "dequeue", "run", "end")
	b.want(".holder .name", "job.1")
	b.want(".waiter .name", "packer.0")
	b.want(".item .name", "axle")

	b.click("#last")
	b.wantPosition(workshopSteps - 1)
	b.want("#clock", "5")
	b.want(".reading", "0 of 1 in use", "1 inside", "= open")
	b.want(".item .name", "bolt")
	b.want("#elsewhere .name, #elsewhere .chip small", "packer.0", "passive")
	b.want("#future tr", "Nothing is left to run.")
}

func TestSteppingBackRetracesEveryStep(t *testing.T) {
	b := openWorkshop(t)
	const view = "#clock, #counter, #stage"
	b.click("#back")
	b.wantPosition(0)
	var seen [][]string
	for range workshopSteps {
		seen = append(seen, b.texts(view))
		b.click("#next")
	}
	for i, want := range slices.Backward(seen) {
		if diff := cmp.Diff(want, b.texts(view)); diff != "" {
			t.Errorf("event %d (-forward +backward):\n%s", i, diff)
		}
		if i > 0 && slices.Equal(want, seen[i-1]) {
			t.Errorf("event %d looks like the one before", i)
		}
		b.click("#back")
	}
}

func TestPlayRunsToTheEndAndPauses(t *testing.T) {
	b := openWorkshop(t)
	b.do(chromedp.SetValue("#speed", "50"))
	b.click("#play")
	b.waitFor(`document.getElementById("next").ariaDisabled === "true"`)
	b.wantPosition(workshopSteps - 1)
	b.want("#play", "Play")

	b.do(chromedp.SetValue("#speed", "0.5"))
	b.click("#play")
	b.want("#play", "Pause")
	b.want("#clock", "0") // it starts over
	b.click("#play")
	b.want("#play", "Play")
}

func TestPauseStopsThePlayer(t *testing.T) {
	b := open(t, writeReport(t, bank()), desktop)
	b.do(chromedp.SetValue("#speed", "50"))
	b.click("#play")
	b.waitFor(`document.getElementById("position").valueAsNumber > 3`)
	b.click("#play")
	paused := b.texts("#counter")
	result(b, chromedp.Evaluate[bool](`new Promise(done => setTimeout(done, 200, true))`, chromedp.EvalAwaitPromise))
	b.want("#counter", paused...)
}

func TestKeyboardAloneWorksThePlayer(t *testing.T) {
	b := openWorkshop(t)
	press := func(keys string, modifiers ...chromedp.Modifier) {
		b.do(chromedp.KeyEvent(keys, chromedp.KeyModifiers(modifiers...)))
	}
	press(kb.ArrowRight + kb.ArrowRight + kb.ArrowRight + kb.ArrowLeft)
	b.wantPosition(2)
	press(kb.ArrowRight, chromedp.ModifierShift)
	press(kb.ArrowRight, chromedp.ModifierShift)
	b.want("#clock", "3")
	press(kb.ArrowLeft, chromedp.ModifierShift)
	b.want("#clock", "2")
	press("p")
	b.want("#play", "Pause")
	press("p")
	b.want("#play", "Play")

	var reached []string
	for range 30 {
		press(kb.Tab)
		switch id := eval[string](b, `document.activeElement.id`); id {
		case "first":
			press(kb.Enter)
			b.wantPosition(0)
		case "next":
			press(" ")
			b.wantPosition(1)
		case "position":
			press(kb.ArrowRight)
			b.wantPosition(2) // and not 3, though the slider has a use for the key too
			press(kb.End)
			b.wantPosition(workshopSteps - 1)
		default:
			reached = append(reached, id)
		}
	}
	b.wantPosition(workshopSteps - 1)
	for _, id := range []string{"back", "play", "last", "speed", "zoom-in", "zoom-out", "zoom-all", "lanes-view"} {
		if !slices.Contains(reached, id) {
			t.Errorf("Tab does not reach %s", id)
		}
	}
}

func TestTimelineShowsEachStatusAndSeeks(t *testing.T) {
	b := openWorkshop(t)
	b.want(".lane .name", "job.0", "job.1", "job.2", "packer.0")
	b.want("#legend li", "scheduled", "requesting", "waiting")
	want := []string{
		"scheduled from 0 to 2", "requesting from 0 to 2", "scheduled from 2 to 4", "requesting from 0 to 3", "waiting from 0 to 5",
	}
	if diff := cmp.Diff(want, eval[[]string](b, `[...document.querySelectorAll(".track div")].map(n => n.title)`)); diff != "" {
		t.Error(diff)
	}
	b.clickAt(".track", 0.7)
	b.want("#clock", "3")
	b.click("#zoom-in")
	b.want(".lane .name", "job.1", "job.2", "packer.0")
	b.click("#zoom-all")
	b.want(".lane .name", "job.0", "job.1", "job.2", "packer.0")
}
