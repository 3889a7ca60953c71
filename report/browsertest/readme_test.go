package browsertest

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/color"
	"image/gif"
	"image/png"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

// TestPictureForTheReadme makes docs/animation.gif, in the folder of the screenshots.
func TestPictureForTheReadme(t *testing.T) {
	folder := os.Getenv("BATON_SCREENSHOTS")
	if folder == "" {
		t.Skip("BATON_SCREENSHOTS is not set")
	}
	const frames, milliseconds, wednesdayEvening = 110, 80, (2*24 + 20) * 60
	b := open(t, reportOfExample(t, "emergency", "-sweep roster=flat,peak"), screen{1000, 900}).watchCanvas()
	b.seek(wednesdayEvening)
	b.do(chromedp.SetValue("#animation-speed", "15"))
	// The page's time moves only by hand, so that a slow machine drops no frame.
	eval[bool](b, `window.now = 0, window.waiting = [], performance.now = () => now, window.requestAnimationFrame = (f) => waiting.push(f), true`)
	b.click("#animation-video") // for its clock and its key
	var pictures []image.Image
	for range frames {
		address := eval[string](b, `now += %d, waiting.splice(0).forEach((f) => f(now)), document.getElementById("animation-canvas").toDataURL()`, milliseconds)
		_, data, _ := strings.Cut(address, ",")
		picture, err := png.Decode(base64.NewDecoder(base64.StdEncoding, strings.NewReader(data)))
		if err != nil {
			t.Fatal(err)
		}
		pictures = append(pictures, picture)
	}
	var file bytes.Buffer
	if err := gif.EncodeAll(&file, movingPicture(pictures, milliseconds/10)); err != nil {
		t.Fatal(err)
	}
	if b.time() <= wednesdayEvening || file.Len() > 400_000 {
		t.Errorf("the picture ends at time %v, and has %d bytes", b.time(), file.Len())
	}
	if err := os.WriteFile(filepath.Join(folder, "animation.gif"), file.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
}

// movingPicture leaves transparent what has not changed, which takes next to no room.
func movingPicture(pictures []image.Image, hundredths int) *gif.GIF {
	palette, bounds := commonColors(pictures[len(pictures)/2], 255), pictures[0].Bounds()
	transparent, indices := uint8(len(palette)), map[color.Color]uint8{}
	shown := bytes.Repeat([]byte{transparent}, bounds.Dx()*bounds.Dy())
	g := &gif.GIF{Config: image.Config{ColorModel: append(slices.Clip(palette), color.Transparent), Width: bounds.Dx(), Height: bounds.Dy()}}
	for _, picture := range pictures {
		frame := image.NewPaletted(bounds, append(slices.Clip(palette), color.Transparent))
		for i := range frame.Pix {
			c := picture.At(i%frame.Stride, i/frame.Stride)
			index, known := indices[c]
			if !known {
				index = uint8(palette.Index(c))
				indices[c] = index
			}
			if frame.Pix[i] = transparent; index != shown[i] {
				frame.Pix[i], shown[i] = index, index
			}
		}
		g.Image, g.Delay = append(g.Image, frame), append(g.Delay, hundredths)
	}
	return g
}

// commonColors takes the most frequent, but none that is close to one already taken.
func commonColors(picture image.Image, most int) (palette color.Palette) {
	counts, bounds := map[color.RGBA]int{}, picture.Bounds()
	for i := range bounds.Dx() * bounds.Dy() {
		r, g, b, _ := picture.At(i%bounds.Dx(), i/bounds.Dx()).RGBA()
		counts[color.RGBA{uint8(r >> 8), uint8(g >> 8), uint8(b >> 8), 255}]++
	}
	taken := map[[3]uint8]bool{}
	for _, c := range slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int { return counts[b] - counts[a] }) {
		if near := [3]uint8{c.R / 16, c.G / 16, c.B / 16}; len(palette) < most && (!taken[near] || counts[c] > 500) {
			palette, taken[near] = append(palette, c), true
		}
	}
	return palette
}
