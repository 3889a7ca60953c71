package queue_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/batonsim/baton/internal/queue"
	"github.com/batonsim/baton/internal/simtest"
)

// booking is the reference's idea of an entry.
type booking struct {
	entry           *queue.Entry
	time            float64
	priority, order int
}

func (a booking) compare(b booking) int {
	return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.priority, b.priority), cmp.Compare(a.order, b.order))
}

func TestOrderMatchesASortedSlice(t *testing.T) {
	simtest.SkipIfShort(t)
	for name, gap := range map[string]func(*rand.Rand) float64{
		"smooth":  (*rand.Rand).ExpFloat64,
		"ties":    func(r *rand.Rand) float64 { return float64(r.IntN(4)) },
		"equal":   func(*rand.Rand) float64 { return 1 },
		"skewed":  func(r *rand.Rand) float64 { return math.Exp(12 * r.NormFloat64()) },
		"tiny":    func(r *rand.Rand) float64 { return float64(r.IntN(9)) * math.SmallestNonzeroFloat64 },
		"outlier": func(r *rand.Rand) float64 { return r.Float64() + 1e300*float64(r.IntN(400)/399) },
	} {
		t.Run(name, func(t *testing.T) {
			for _, size := range []int{3, 40, 100, 12_000} {
				exercise(t, size, gap)
			}
		})
	}
}

func exercise(t *testing.T, size int, gap func(*rand.Rand) float64) {
	t.Helper()
	random := rand.New(rand.NewPCG(uint64(size), 7))
	var q queue.Queue
	var want []booking
	var lastTimeout float64
	entries := make([]queue.Entry, size)
	book := func(b booking) {
		i, _ := slices.BinarySearchFunc(want, b, booking.compare)
		want = slices.Insert(want, i, b)
	}
	for round := 1; round < 2000+5*size; round++ {
		horizon := math.Inf(1)
		if random.IntN(20) == 0 {
			horizon = math.Nextafter(q.Now()+gap(random), horizon)
		}
		q.AllowDirect(horizon, math.MaxUint64)
		e, at := &entries[random.IntN(size)], q.Now()+gap(random)
		var got *queue.Entry
		switch draining := round/(100+size*3/2)%2 == 1; {
		case draining && random.IntN(2) == 0:
			got = q.Next()
		case e.Queued():
			q.Remove(e)
			want = slices.DeleteFunc(want, func(b booking) bool { return b.entry == e })
			continue
		case draining || random.IntN(4) == 0:
			book(booking{e, at, 0, round})
			got = q.Exchange(e, at)
		case random.IntN(2) == 0: // timeouts, which come in order for a while
			at = max(at, lastTimeout*float64(min(1, random.IntN(50))))
			book(booking{e, at, 0, round})
			q.AddTimeout(e, at)
			lastTimeout = at
			continue
		default:
			b := booking{e, at, random.IntN(5)/2 - 1, round * (1 - 2*(random.IntN(4)/3))}
			book(b)
			q.Add(e, at, b.priority, b.order < 0)
			continue
		}

		switch {
		case len(want) == 0 || want[0].time >= horizon:
			if got != nil {
				t.Fatalf("size %d, round %d: got an entry beyond the horizon", size, round)
			}
			if len(want) != 0 {
				q.AdvanceTo(horizon)
			}
		case got != want[0].entry || q.Now() != want[0].time || got.Queued():
			t.Fatalf("size %d, round %d: got %+v at %v, want %+v", size, round, got, q.Now(), want[0])
		default:
			want = want[1:]
		}
		if len(want) != 0 && q.Peek() != want[0].time {
			t.Fatalf("size %d, round %d: Peek = %v, want %v", size, round, q.Peek(), want[0].time)
		}
	}
}

func TestTheGate(t *testing.T) {
	var q queue.Queue
	var a, b queue.Entry
	q.Add(&a, 1, 0, false)
	q.Add(&b, 2, 0, false)
	if q.Next() != nil || q.Skip() {
		t.Error("a new queue's gate is open")
	}
	q.AllowDirect(10, 1)
	if q.Next() != &a || q.Next() != nil {
		t.Error("a budget of one entry did not give exactly the first")
	}
	q.AllowDirect(10, 5)
	q.StopDirect()
	if q.Next() != nil || q.Take(10) != &b {
		t.Error("a shut gate must stop Next, and not Take")
	}
}

func TestTimeoutsThatNeverFireKeepNoMemory(t *testing.T) {
	var q queue.Queue
	var soon, waiting, passing queue.Entry
	q.Add(&soon, 1, 0, false)
	q.AddTimeout(&waiting, 1e9)
	at := 1e9
	churn := func() {
		for range 10_000 {
			at++
			q.AddTimeout(&passing, at)
			q.Remove(&passing)
		}
	}
	if allocations := testing.AllocsPerRun(1, churn); allocations != 0 {
		t.Errorf("%v allocations in a steady state", allocations)
	}
	for _, want := range []*queue.Entry{&soon, &waiting, nil} {
		if got := q.Take(math.Inf(1)); got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}
