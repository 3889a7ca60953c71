package browsertest

import (
	"cmp"
	"slices"

	"github.com/chromedp/chromedp"
)

// spy notes what is really painted, in the page's pixels from the canvas's corner.
// A frame begins when the backdrop is copied, and has the backdrop's texts.
const spy = `{
	const canvas = document.getElementById("animation-canvas"), paint = CanvasRenderingContext2D.prototype;
	const { drawImage, fillText, fillRect } = paint;
	let backdrop = [];
	const box = (context, x, y, width, height) => {
		const { a, e, f } = context.getTransform(), k = canvas.clientWidth / canvas.width;
		return { x: (a * x + e) * k, y: (a * y + f) * k, width: a * width * k, height: a * height * k };
	};
	paint.fillRect = function (x, y, ...size) {
		if (x === 0 && y === 0 && this.canvas.width === canvas.width) backdrop = [];
		fillRect.call(this, x, y, ...size);
	};
	paint.drawImage = function (image, x, y, ...size) {
		if (this.canvas === canvas && size.length === 0) window.painted = { texts: [...backdrop], icons: [] };
		else if (this.canvas === canvas && this.globalAlpha === 1) painted.icons.push({ ...box(this, x, y, ...size), image });
		drawImage.call(this, image, x, y, ...size);
	};
	paint.fillText = function (text, x, y) {
		const m = this.measureText(text), left = m.actualBoundingBoxLeft, top = m.actualBoundingBoxAscent;
		const drawn = { text, ...box(this, x - left, y - top, left + m.actualBoundingBoxRight, top + m.actualBoundingBoxDescent) };
		if (text && this.canvas.width === canvas.width) (this.canvas === canvas ? painted.texts : backdrop).push(drawn);
		fillText.call(this, text, x, y);
	};
	// A change of width has all painted again.
	for (const width of ["90%%", ""]) {
		canvas.parentNode.style.width = width;
		dispatchEvent(new Event("resize"));
	}
	true }`

// mark is a text or an icon. The text of an icon is the name that the pointer finds on it.
type mark struct {
	Text                string
	X, Y, Width, Height float64
	Color               [3]int
}

func (m mark) overlaps(o mark) bool {
	return m.X < o.X+o.Width-1 && o.X < m.X+m.Width-1 && m.Y < o.Y+o.Height-1 && o.Y < m.Y+m.Height-1
}

type frame struct{ Texts, Icons []mark }

func (b *tab) watchCanvas() *tab {
	b.t.Helper()
	eval[bool](b, spy)
	b.scrollTo("#animation")
	return b
}

func (b *tab) frame() frame {
	b.t.Helper()
	return eval[frame](b, `{
		const canvas = document.getElementById("animation-canvas"), { left, top } = canvas.getBoundingClientRect();
		const icons = painted.icons.map(({ image, ...at }) => {
			canvas.dispatchEvent(new PointerEvent("pointermove", { clientX: left + at.x + at.width / 2, clientY: top + at.y + at.height / 2 }));
			const copy = new OffscreenCanvas(1, 1).getContext("2d");
			copy.drawImage(image, image.width / 2, image.height * 0.65, 1, 1, 0, 0, 1, 1);
			return { ...at, text: canvas.title, color: [...copy.getImageData(0, 0, 1, 1).data].slice(0, 3) };
		});
		({ texts: painted.texts, icons }) }`)
}

// seek drags the animation's slider.
func (b *tab) seek(time float64) frame {
	b.t.Helper()
	eval[bool](b, `{ const slider = document.getElementById("animation-time"); slider.value = %v; slider.dispatchEvent(new Event("input")) }`, time)
	return b.frame()
}

func (b *tab) time() float64 {
	b.t.Helper()
	return eval[float64](b, `document.getElementById("animation-time").valueAsNumber`)
}

func (b *tab) clickOn(m mark) {
	b.t.Helper()
	corner := eval[[2]float64](b, `{ const { left, top } = document.getElementById("animation-canvas").getBoundingClientRect(); [left, top] }`)
	b.do(chromedp.MouseClickXY(corner[0]+m.X+m.Width/2, corner[1]+m.Y+m.Height/2))
}

func words(marks []mark) (texts []string) {
	for _, m := range marks {
		texts = append(texts, m.Text)
	}
	return texts
}

func find(marks []mark, text string) (m mark, found bool) {
	if i := slices.IndexFunc(marks, func(m mark) bool { return m.Text == text }); i >= 0 {
		return marks[i], true
	}
	return mark{}, false
}

func (b *tab) wantMark(marks []mark, text string) mark {
	b.t.Helper()
	m, found := find(marks, text)
	if !found {
		b.t.Fatalf("%q is not among %q", text, words(marks))
	}
	return m
}

func fromTheRight(a, b mark) int { return cmp.Compare(b.X, a.X) }

// wantLegible fails if a text is cut off, or lies on another or on an icon.
func (b *tab) wantLegible(f frame) {
	b.t.Helper()
	size := eval[[2]float64](b, `{ const canvas = document.getElementById("animation-canvas"); [canvas.clientWidth, canvas.clientHeight] }`)
	for i, text := range f.Texts {
		if text.X < 0 || text.Y < 0 || text.X+text.Width > size[0] || text.Y+text.Height > size[1] {
			b.t.Errorf("%q is cut off", text.Text)
		}
		for _, other := range slices.Concat(f.Texts[:i], f.Icons) {
			if text.overlaps(other) {
				b.t.Errorf("%q overlaps %q", text.Text, other.Text)
			}
		}
	}
}
