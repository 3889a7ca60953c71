package engine

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

// game has workers pass the baton at random. Nothing but the baton guards its
// fields, so the race detector checks the hand-over too.
type game struct {
	t        *testing.T
	engine   *Engine
	rng      *rand.Rand
	players  []*Worker
	expected *Worker
	moves    int // left to make
	exits    int
}

func (g *game) arrive(w *Worker) {
	if g.expected != w || g.engine.Holder() != w {
		g.t.Errorf("%p has the baton, which was handed to %p; Holder is %p", w, g.expected, g.engine.Holder())
	}
	g.expected = nil
}

// successor picks who follows w: the root, another player or a new one.
func (g *game) successor(w *Worker) *Worker {
	g.moves--
	others := slices.DeleteFunc(append(slices.Clone(g.players), g.engine.Root()), func(o *Worker) bool { return o == w })
	if len(others) == 0 || g.moves > 0 && g.rng.IntN(4) == 0 {
		g.expected = g.spawn()
	} else {
		g.expected = others[g.rng.IntN(len(others))]
	}
	return g.expected
}

func (g *game) spawn() *Worker {
	w := new(Worker)
	g.players = append(g.players, w)
	g.engine.Spawn(w, func() {
		abrupt := true
		defer func() {
			_ = recover()
			g.exits++
			g.players = slices.DeleteFunc(g.players, func(o *Worker) bool { return o == w })
			g.engine.Exit(w, g.successor(w), abrupt)
		}()
		g.arrive(w)
		for g.moves > 0 && g.rng.IntN(4) != 0 {
			g.engine.Switch(w, g.successor(w))
			g.arrive(w)
		}
		switch g.rng.IntN(4) {
		case 0:
			abrupt = false
		case 1:
			panic("recovered above")
		default:
			runtime.Goexit()
		}
	})
	return w
}

func TestTheBatonAlwaysReachesItsAddressee(t *testing.T) {
	onBothEngines(t, func(t *testing.T, e *Engine) {
		for seed := range uint64(200) {
			g := &game{t: t, engine: e, rng: rand.New(rand.NewPCG(seed, 0)), moves: 200}
			for g.moves > 0 || len(g.players) != 0 {
				survived := false
				Drive(func() { // a new root each time, as for each run
					e.Switch(e.Root(), g.successor(e.Root()))
					g.arrive(e.Root())
					survived = true
				})
				if !survived {
					t.Fatalf("seed %d: a worker's Goexit took the root along", seed)
				}
			}
			Drive(e.Drain)
			if g.exits == 0 || e.Holder() != e.Root() {
				t.Fatalf("seed %d: %d exits, and the baton is with %p", seed, g.exits, e.Holder())
			}
		}
	})
}

func TestDriveOutlivesAGoexit(t *testing.T) {
	deferred := false
	Drive(func() {
		defer func() { deferred = true }()
		runtime.Goexit()
	})
	if !deferred {
		t.Error("Drive returned before its function had ended")
	}
}

func TestASwitchAllocatesNothing(t *testing.T) {
	onBothEngines(t, func(t *testing.T, e *Engine) {
		Drive(func() {
			w, done := new(Worker), false
			e.Spawn(w, func() {
				for !done {
					e.Switch(w, e.Root())
				}
				e.Exit(w, e.Root(), false)
			})
			if n := testing.AllocsPerRun(100, func() { e.Switch(e.Root(), w) }); n != 0 {
				t.Errorf("%v allocations", n)
			}
			done = true
			e.Switch(e.Root(), w)
			e.Drain()
		})
	})
}
