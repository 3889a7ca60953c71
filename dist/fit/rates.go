package fit

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

const (
	minute = 60
	hour   = 60 * minute
	day    = 24 * hour
	week   = 7 * day
	monday = 4 * day // the first of 1970

	// enoughArrivals is the mean count in a period below which rates are mostly noise.
	enoughArrivals = 5
	maxPeriods     = 100_000
)

// table counts arrivals by period.
type table struct {
	start, period float64
	repeats       bool
	counts        []float64
	observed      []float64 // how many times the log covers each period
	rates         []float64
	before        []float64 // the sum of the rates before each period, and of all
}

// newTable takes an infinite cycle for none. The log runs from first to last.
func newTable(times []float64, first, last, period, cycle, origin float64) *table {
	t := &table{period: period, repeats: finite(cycle)}
	var size int
	if t.repeats {
		t.start = origin + math.Floor((first-origin)/cycle)*cycle
		size = int(math.Round(cycle / period))
	} else {
		t.start = math.Floor(first/period) * period
		size = max(int(math.Ceil((last-t.start)/period)), 1)
	}
	t.counts, t.observed, t.rates = make([]float64, size), make([]float64, size), make([]float64, size)
	for _, at := range times {
		_, i, _ := t.locate(at)
		t.counts[i]++
	}
	for i := range t.observed {
		t.observed[i] = t.passes(i, last) - t.passes(i, first)
	}
	t.before = make([]float64, size+1)
	for i := range t.rates {
		t.rates[i] = t.rate(i)
		t.before[i+1] = t.before[i] + t.rates[i]
	}
	return t
}

// locate returns the whole cycles before a time, its period, and how much of that has passed.
func (t *table) locate(at float64) (cycles float64, i int, part float64) {
	size := float64(len(t.counts))
	periods := max((at-t.start)/t.period, 0)
	if t.repeats {
		cycles = math.Floor(periods / size)
		periods -= cycles * size
	}
	i = min(max(int(periods), 0), len(t.counts)-1)
	return cycles, i, periods - float64(i)
}

// passes is how many times period i has gone by at a time.
func (t *table) passes(i int, at float64) float64 {
	cycles, present, part := t.locate(at)
	return cycles + min(max(float64(present-i)+part, 0), 1)
}

// rate pools a period with its neighbors if the log only touches it, since one
// arrival in its first second would give an absurd rate.
func (t *table) rate(i int) float64 {
	count, observed := t.counts[i], t.observed[i]
	if count == 0 {
		return 0
	}
	if observed < 0.5 {
		for _, j := range []int{i - 1, i + 1} {
			if j = (j + len(t.counts)) % len(t.counts); j != i && (t.repeats || j == i-1 || j == i+1) {
				count, observed = count+t.counts[j], observed+t.observed[j]
			}
		}
	}
	return count / observed
}

// expected is the mean number of arrivals from the table's start to a time.
func (t *table) expected(at float64) float64 {
	cycles, i, part := t.locate(at)
	return cycles*t.before[len(t.rates)] + t.before[i] + part*t.rates[i]
}

// meanCount is the mean of the counts that are not 0.
func (t *table) meanCount() float64 {
	var total, used float64
	for _, count := range t.counts {
		total, used = total+count, used+min(count, 1)
	}
	return total / used
}

// unevenness tests whether counts follow the expected numbers, apart from a
// common factor. Their variance is taken to be dispersion times their mean.
func unevenness(counts, expected []float64, dispersion float64) (pValue float64) {
	var total, totalExpected, chiSquare, cells float64
	for i := range counts {
		total, totalExpected = total+counts[i], totalExpected+expected[i]
	}
	for i, count := range counts {
		if want := expected[i] * total / totalExpected; want >= 1 {
			chiSquare, cells = chiSquare+(count-want)*(count-want)/want, cells+1
		}
	}
	if cells < 2 || chiSquare == 0 {
		return 1
	}
	return distuv.ChiSquared{K: cells - 1}.Survival(chiSquare / dispersion)
}

// roundPeriods lists the periods that people would choose to divide a length, rising.
func roundPeriods(length float64, seconds, isCycle bool) (periods []float64) {
	if isCycle && !seconds {
		for _, parts := range []float64{24, 12, 8, 6, 4, 3, 2} { // it may be a day in any unit
			periods = append(periods, length/parts)
		}
		return periods
	}
	for power := math.Floor(math.Log10(length)) - 2; power <= math.Log10(length)+1; power++ {
		for _, factor := range []float64{1, 2, 5} {
			if period := factor * math.Pow10(int(power)); !seconds || period < 30 {
				periods = append(periods, period)
			}
		}
	}
	if seconds {
		periods = append(periods, 30, minute, 2*minute, 5*minute, 10*minute, 15*minute, 30*minute,
			hour, 2*hour, 3*hour, 4*hour, 6*hour, 8*hour, 12*hour, day, week, 4*week, 13*week, 52*week)
	}
	return periods
}

func isMultiple(x, of float64) bool {
	times := x / of
	return times > 0.5 && math.Abs(times-math.Round(times)) < 1e-6*times
}
