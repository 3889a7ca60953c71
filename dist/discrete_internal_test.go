package dist

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func TestPoissonIsTheSameWhetherOrNotGonumGivesZeros(t *testing.T) {
	const mean, samples = 2, 20_000 // at a small mean gonum does give them
	first, second := rand.New(rand.NewPCG(1, 2)), rand.New(rand.NewPCG(1, 2))
	withZeros := poissonWithOwnZeros(first, mean, distuv.Poisson{Lambda: mean, Src: first}.Rand)
	withoutZeros := poissonWithOwnZeros(second, mean, func() (n float64) {
		for n == 0 {
			n = distuv.Poisson{Lambda: mean, Src: second}.Rand()
		}
		return n
	})
	var zeros float64
	for i := range samples {
		n, want := withZeros.Sample(), withoutZeros.Sample()
		if n != want {
			t.Fatalf("sample %d is %v with zeros and %v without", i, n, want)
		}
		zeros += max(1-n, 0)
	}
	if want := samples * math.Exp(-mean); math.Abs(zeros-want) > 4.5*math.Sqrt(want) {
		t.Errorf("%v zeros, want about %.0f", zeros, want)
	}
}
