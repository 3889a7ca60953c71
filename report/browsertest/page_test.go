package browsertest

import (
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

func TestPageFitsEachScreen(t *testing.T) {
	path := writeReport(t, bank(), "-sweep", "clerks=2,3,4", "-replications", "20")
	for name, s := range map[string]screen{"desktop": desktop, "phone": phone} {
		t.Run(name, func(t *testing.T) {
			b := open(t, path, s)
			b.want("figure:has([role=img] svg) h4", "wait", "reneged", "utilization", "Queue length", "In use", "Waiting time")
			b.do(chromedp.SetValue("#position", "71"))
			b.click("#next")
			b.wantPosition(72)
			b.wantNoSidewaysScrolling(s)
			if side := eval[float64](b, `Math.min(...[...document.querySelectorAll("button")].flatMap(n => [n.offsetWidth, n.offsetHeight]))`); side < 40 {
				t.Errorf("a button has a side of %v, too little for a finger", side)
			}
			if height := eval[float64](b, `document.querySelector("figure text:last-of-type").getBoundingClientRect().height`); height < 10 {
				t.Errorf("a chart's text is %v high", height)
			}
			eval[bool](b, `scrollTo(0, 0), true`)
			b.save(name, chromedp.FullScreenshot(100))
			b.scrollTo("#timeline")
			if top := eval[float64](b, `document.getElementById("controls").getBoundingClientRect().top`); top < 0 {
				t.Error("the controls are out of reach beside the timeline")
			}
			b.scrollTo("#player")
			b.save(name+"-player", chromedp.CaptureScreenshot())
		})
	}
}

func TestStatusesDifferInMoreThanColor(t *testing.T) {
	b := open(t, writeReport(t, workshop(plain)), desktop)
	patterns := eval[[]string](b, `["scheduled", "requesting", "waiting", "passive", "standby", "interrupted"].map(status => {
		const node = document.body.appendChild(document.createElement("div"));
		node.className = "status " + status;
		return getComputedStyle(node).backgroundImage.replace(/rgba?\(.*?\)/g, "");
	})`)
	if distinct := slices.Compact(slices.Sorted(slices.Values(patterns))); len(distinct) != 6 {
		t.Errorf("statuses share a pattern: %q", patterns)
	}
}

func TestNamesStayText(t *testing.T) {
	for i, markup := range []string{
		`</script><script>document.title="x"</script><!--`,
		`"'></text></svg></title></style><img src=x.png id=x>&lt;{{.}}`,
	} {
		t.Run(strconv.Itoa(i), func(t *testing.T) {
			name := func(name string) string { return name + markup }
			b := open(t, writeReport(t, workshop(name), "-sweep", "label=a,"+markup, "-sweep", "size=1,2"), phone)
			b.click(slices.Repeat([]string{"#next"}, 9)...)
			b.want("h1", name("workshop"))
			b.want("#results tbody th", name("wait"))
			b.want(".object h3 .name", name("lathe"), name("shelf"), name("door"))
			b.want(".holder .name", name("job")+".1")
			b.want(".item .name", name("axle"))
			b.want(".lane:first-child .name", name("job")+".0")
			if texts := b.texts("figure text"); !slices.ContainsFunc(texts, func(s string) bool { return strings.HasPrefix(s, name("sizes")[:25]) }) {
				t.Errorf("no chart has the name on its axis: %q", texts)
			}
			if title := result(b, chromedp.Title()); !strings.HasPrefix(title, name("workshop")) {
				t.Errorf("the title is %q", title)
			}
			if n := eval[int](b, `document.querySelectorAll("script, img, #x").length`); n != 2 {
				t.Errorf("%d scripts and images, want the page's own 2 scripts", n)
			}
			b.wantNoSidewaysScrolling(phone)
		})
	}
}

func TestLongAndUnprintableNames(t *testing.T) {
	name := func(name string) string { return name + "\x00\n\u202e" + strings.Repeat("W", 5000) }
	b := open(t, writeReport(t, workshop(name)), phone)
	b.click(slices.Repeat([]string{"#next"}, 5)...)
	if names := b.texts(".waiter .name"); len(names) != 3 || !strings.HasPrefix(names[0], `job\x00\n\u202eWW`) || !strings.HasSuffix(names[0], "W.1") {
		t.Errorf("waiting: %q", names)
	}
	b.wantNoSidewaysScrolling(phone)
}

func TestMillionEvents(t *testing.T) {
	path := writeReport(t, bank(), "-until", "900000")
	info, err := os.Stat(path)
	if err != nil {
		t.Fatal(err)
	}
	if info.Size() >= 5_000_000 {
		t.Errorf("the page has %d bytes", info.Size())
	}
	b := open(t, path, desktop)
	omissions := b.texts("#omissions li")
	t.Log(info.Size(), "bytes.", omissions)
	if len(omissions) != 2 || !strings.HasPrefix(omissions[0], "The animation covers the time from 0 to") || !strings.Contains(omissions[1], "of the run's 1,1") {
		t.Errorf("the page does not say what it lacks of 1.1 million events: %q", omissions)
	}
	b.click("#last", "#back", "#zoom-all")
	if clock, _ := strconv.ParseFloat(b.texts("#clock")[0], 64); clock < 1000 {
		t.Errorf("the player ends at %v", clock)
	}
	eval[bool](b, `scrollTo(0, 0), true`)
	b.save("million", chromedp.FullScreenshot(100))
}

func TestPlayerCanBeginLate(t *testing.T) {
	b := open(t, writeReport(t, workshop(plain), "-report-from", "2.5"), desktop)
	b.want("#clock", "2")
	b.want("#counter", "event 8 of 14")
	b.want(".holder .name", "job.1")
	b.want(".waiter .name", "job.2", "packer.0")
	b.want(".item .name", "axle")
	b.click("#next")
	b.want("#clock", "3")
	b.want(".waiter .name", "packer.0")
}
