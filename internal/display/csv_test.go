package display_test

import (
	"encoding/csv"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/batonsim/baton/internal/display"
)

func TestAppendCellAgreesWithPackageCSV(t *testing.T) {
	pieces := []string{"a", "Z", "0", " ", ",", `"`, ";", "=", "+", "-", "@", `\`, ".", "\n", "\r", "\t", "\x7f", "\xff", "é", "\u00a0", "＝"}
	rng := rand.New(rand.NewPCG(1, 2))
	var want strings.Builder
	writer := csv.NewWriter(&want)
	for range 20_000 {
		text := ""
		for range rng.IntN(5) {
			text += pieces[rng.IntN(len(pieces))]
		}
		want.Reset()
		if err := writer.WriteAll([][]string{{display.Cell(display.Escape(text))}}); err != nil {
			t.Fatal(err)
		}
		if got := string(display.AppendCell(nil, text)) + "\n"; got != want.String() {
			t.Fatalf("%q gives %q, want %q", text, got, &want)
		}
	}
}

func TestAppendNumberCell(t *testing.T) {
	for want, x := range map[string]float64{
		"0": 0, "-0": math.Copysign(0, -1), "3": 3, "-3": -3, "0.1": 0.1, "1e-07": 1e-7, "1e+21": 1e21,
		"999999999999999": 1e15 - 1, "100000000000000000000": 1e20, "inf": math.Inf(1), "'-inf": math.Inf(-1), "nan": math.NaN(),
	} {
		if got := string(display.AppendNumberCell(nil, x)); got != want {
			t.Errorf("%v gives %s, want %s", x, got, want)
		}
	}
}
