package report

import (
	"encoding/json"
	"maps"
	"runtime"
	"slices"
	"strconv"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
)

// play does what the page does: it yields each step with the tiles after it.
func play(t *testing.T, rec *Recorder, visit func(s step, tiles map[int64]*tile)) {
	t.Helper()
	tiles := map[int64]*tile{}
	for _, data := range rec.film.finished().steps {
		var s step
		if err := json.Unmarshal(data, &s); err != nil {
			t.Fatal(err)
		}
		for _, change := range s.Changes {
			if tiles[change.ID] = change; change.Role == "" {
				delete(tiles, change.ID)
			}
		}
		visit(s, tiles)
	}
}

func buildYard(sim *env.Env) { newYard(sim, 60) }

func TestEachStepIsTheHeadOfTheFutureEventList(t *testing.T) {
	var head *tile
	steps := 0
	play(t, record(t, &Recorder{}, buildYard), func(s step, tiles map[int64]*tile) {
		if steps++; steps > 1 && (s.Time != head.Rank[0] || head.Role == roleProcess && s.Lines[0][0] != head.Name) {
			t.Fatalf("step %d is %v at %v, but the list began with %+v", steps, s.Lines[0], s.Time, head)
		}
		head = nil
		for _, tile := range tiles {
			if (tile.Role == roleProcess || tile.Role == roleCallback) && tile.Rank != nil && (head == nil || byRank(tile, head) < 0) {
				head = tile
			}
		}
	})
	if steps < 200 || head != nil {
		t.Errorf("after %d steps the list has %+v", steps, head)
	}
}

func TestLateFilmIsTheEndOfTheWholeOne(t *testing.T) {
	frames := func(from float64) (frames []map[int64]*tile) {
		play(t, record(t, &Recorder{From: from}, buildYard), func(_ step, tiles map[int64]*tile) { frames = append(frames, maps.Clone(tiles)) })
		return frames
	}
	whole, late := frames(0), frames(50)
	if len(late) < 10 || len(late) > len(whole)/2 {
		t.Fatalf("%d of %d steps", len(late), len(whole))
	}
	if diff := cmp.Diff(whole[len(whole)-len(late):], late); diff != "" {
		t.Error(diff)
	}
	wantIn(t, html(t, Page{Run: record(t, &Recorder{From: 1e9}, buildYard)}), "only the final state")
}

func TestTimeoutOfASelectIsOneStep(t *testing.T) {
	rec := record(t, &Recorder{}, func(sim *env.Env) {
		process.Start(sim, "p", func(p *process.Process) error {
			_, err := process.Select(p, process.After(2))
			return err
		})
	})
	var times []float64
	play(t, rec, func(s step, _ map[int64]*tile) { times = append(times, s.Time) })
	if want := []float64{0, 0, 2}; !slices.Equal(times, want) {
		t.Errorf("steps at %v, want %v", times, want)
	}
}

// visit gives rec the records of one customer, which are two events. They are
// made by hand because a real run spends its time finding the model's lines.
func visit(rec *Recorder, i int) {
	name, now := "customer."+strconv.Itoa(i), float64(i)
	self := func(action env.Action, status string) {
		rec.Observe(env.Record{Time: now, Kind: env.KindProcess, Action: action, Process: name, Status: status})
	}
	clerk := func(action env.Action, level, queued float64) {
		rec.Observe(env.Record{Time: now, Kind: env.KindResource, Action: action, Process: name, Object: "clerk", Amount: 1, Level: level, Capacity: 1, Queued: queued})
	}
	self(env.ActionRun, "current")
	self(env.ActionWait, "requesting")
	clerk(env.ActionEnqueue, 0, 1)
	now += float64(i%7+1) / 8
	self(env.ActionRun, "requesting")
	clerk(env.ActionDequeue, 0, 0)
	clerk(env.ActionGrant, 1, 0)
	clerk(env.ActionRelease, 0, 0)
	self(env.ActionEnd, "data")
}

func TestLongRunTakesNoMoreMemory(t *testing.T) {
	simtest.SkipIfShort(t)
	heap := func() int64 {
		var m runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&m)
		return int64(m.HeapAlloc)
	}
	for _, from := range []float64{0, 1e9} {
		rec := &Recorder{From: from}
		var early int64
		for i := range 60_000 {
			if visit(rec, i); i == 10_000 {
				early = heap()
			}
		}
		if growth := heap() - early; growth > 100_000 {
			t.Errorf("From %v: 100,000 more events took %d more bytes", from, growth)
		}
		if page := html(t, Page{Run: rec}); from == 0 {
			wantIn(t, page, "of the run&#39;s 120,000 events", "of 60,000 served", "mean over spans of")
		}
	}
}

func TestCrowdIsLeftOutOfThePlayer(t *testing.T) {
	var rec Recorder
	for i := range maxChanges + 1 {
		rec.Observe(env.Record{Kind: env.KindProcess, Action: env.ActionActivate, Process: strconv.Itoa(i), Status: "passive"})
	}
	wantIn(t, html(t, Page{Run: &rec}), "The player and the timeline are left out")
	if rec.film.scene != nil {
		t.Error("the recorder still keeps the crowd")
	}
}
