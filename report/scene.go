package report

import (
	"slices"

	"github.com/batonsim/baton/env"
)

// tile is one thing that the player shows. The player knows nothing of
// records: it groups tiles by role and object, and sorts them by rank.
type tile struct {
	ID     int64     `json:"id"`
	Role   role      `json:"role,omitempty"` // none if the tile is gone
	Object int       `json:"object,omitempty"`
	Name   string    `json:"name,omitempty"`
	Status string    `json:"status,omitempty"`
	Note   string    `json:"note,omitempty"`
	Rank   []float64 `json:"rank,omitempty"` // in the future-event list: due, priority, entry

	Level    float64  `json:"level,omitempty"`
	Capacity *float64 `json:"capacity,omitempty"`
}

type role string

const (
	roleProcess  role = "process"
	roleCallback role = "callback"
	roleGauge    role = "gauge"
	roleHolder   role = "holder"
	roleWaiter   role = "waiter"
	roleItem     role = "item"
)

// scene is the model's state as tiles, rebuilt from the records.
type scene struct {
	tiles  map[tileKey][]*tile // several where a process stands in a line twice
	items  map[*object][]*tile
	serial int64

	// left is the tile that last left a line or was evicted. Whoever comes
	// straight back keeps their seniority.
	left, evicted *tile

	// changed holds the tiles that differ from the last step's, by ID.
	changed map[int64]*tile
	shown   int64 // tiles with a greater ID are new since that step
}

type tileKey struct {
	role   role
	object *object
	name   string
	entry  int64
}

func newScene() *scene {
	return &scene{tiles: map[tileKey][]*tile{}, items: map[*object][]*tile{}, changed: map[int64]*tile{}}
}

func (s *scene) observe(r *env.Record, o *object) {
	switch {
	case r.Kind == env.KindProcess:
		s.observeProcess(r)
	case r.Kind == env.KindCallback:
		key := tileKey{role: roleCallback, entry: r.Entry}
		if r.Action != env.ActionSchedule {
			s.remove(key)
			return
		}
		t := s.change(key)
		t.Name, t.Rank = clip(r.Object, nameLength), entryRank(r)
	case o != nil:
		s.observeObject(r, o)
	}
}

func (s *scene) observeProcess(r *env.Record) {
	key := tileKey{role: roleProcess, name: r.Process}
	if r.Status == "data" {
		s.remove(key)
		return
	}
	t := s.change(key)
	switch r.Action {
	case env.ActionActivate:
		if t.Status == "" {
			t.Note = "starts"
		} else if r.Status == "scheduled" {
			t.Note = "is activated"
		}
	case env.ActionHold:
		t.Note = "ends its hold"
	case env.ActionWait:
		t.Note = "for " + clip(r.Detail, nameLength)
	case env.ActionHonor:
		t.Note = "goes on"
	case env.ActionAbort:
		t.Note = "goes on: " + clip(r.Detail, nameLength)
	case env.ActionRun, env.ActionPassivate, env.ActionStandby:
		t.Note = ""
	}
	t.Status, t.Rank = clip(r.Status, nameLength), entryRank(r)
}

func entryRank(r *env.Record) []float64 {
	if r.Entry == 0 || !finite(r.Due) {
		return nil
	}
	return []float64{r.Due, float64(r.Priority), float64(r.Entry)}
}

func (s *scene) observeObject(r *env.Record, o *object) {
	gauge := s.change(tileKey{role: roleGauge, object: o})
	gauge.Level, gauge.Capacity = drawable(o.level), nil
	if finite(o.capacity) {
		gauge.Capacity = new(o.capacity)
	}
	left := s.left
	s.left = nil
	switch r.Action {
	case env.ActionCreate, env.ActionSet:
		if o.kind == env.KindState {
			gauge.Note = clip(r.Detail, nameLength)
		}
	case env.ActionEnqueue:
		s.enqueue(r, o, left)
	case env.ActionDequeue:
		s.left = s.remove(tileKey{role: roleWaiter, object: o, name: r.Process})
	case env.ActionGrant, env.ActionRelease, env.ActionPreempt:
		s.hold(r, o)
	case env.ActionPut, env.ActionGet:
		if o.kind != env.KindContainer {
			s.move(r, o)
		}
	}
}

// The parts of a waiter's rank. Victims and putters have lines of their own.
const (
	victimLine = iota
	mainLine
	putLine
)

func lineOf(r *env.Record) int {
	switch {
	case r.Kind == env.KindResource && r.Detail == "evicted":
		return victimLine
	case r.Kind != env.KindResource && r.Kind != env.KindState && r.Detail == string(env.ActionPut):
		return putLine
	}
	return mainLine
}

func (s *scene) enqueue(r *env.Record, o *object, left *tile) {
	t := s.add(tileKey{role: roleWaiter, object: o, name: r.Process})
	line, seniority := lineOf(r), float64(t.ID)
	switch {
	case o.kind == env.KindState:
		t.Note = "for " + clip(r.Detail, nameLength)
	case o.kind != env.KindResource:
		t.Note = "to " + clip(r.Detail, nameLength)
	case line == victimLine:
		t.Note = "evicted"
		if s.evicted != nil && s.evicted.Name == t.Name {
			seniority = float64(s.evicted.ID)
		}
	}
	if left != nil && o.kind == env.KindResource && left.Object == t.Object && left.Name == t.Name && left.Rank[1] != float64(r.Priority) {
		seniority = left.Rank[2]
	}
	if r.Amount != 1 {
		t.Level = drawable(r.Amount)
	}
	t.Rank = []float64{float64(line), float64(r.Priority), seniority}
}

func (s *scene) hold(r *env.Record, o *object) {
	key := tileKey{role: roleHolder, object: o, name: r.Process}
	t := s.change(key)
	if r.Action == env.ActionGrant {
		t.Level = drawable(t.Level + r.Amount)
		return
	}
	if r.Action == env.ActionPreempt {
		s.evicted = t
	}
	if t.Level = drawable(minus(t.Level, r.Amount)); t.Level == 0 {
		s.remove(key)
	}
}

// move knows an item by its text. One that has changed inside is taken to be
// the first of its priority.
func (s *scene) move(r *env.Record, o *object) {
	name, items := clip(r.Detail, nameLength), s.items[o]
	if r.Action == env.ActionPut {
		t := s.newTile(roleItem, o, name)
		t.Rank = []float64{0, float64(r.Priority)}
		s.items[o] = append(items, t)
		return
	}
	if len(items) == 0 {
		return
	}
	samePriority := func(t *tile) bool { return t.Rank[1] == float64(r.Priority) }
	i := slices.IndexFunc(items, func(t *tile) bool { return t.Name == name && samePriority(t) })
	if i < 0 {
		i = slices.IndexFunc(items, func(t *tile) bool { return t.Name == name })
	}
	if i < 0 {
		i = max(slices.IndexFunc(items, samePriority), 0)
	}
	s.drop(items[i])
	copy(items[1:], items[:i]) // the front is the short way, as a rule
	s.items[o] = items[1:]
}

// change returns the tile of key, which is new if there was none.
func (s *scene) change(key tileKey) *tile {
	if tiles := s.tiles[key]; len(tiles) > 0 {
		s.changed[tiles[0].ID] = tiles[0]
		return tiles[0]
	}
	return s.add(key)
}

func (s *scene) add(key tileKey) *tile {
	t := s.newTile(key.role, key.object, clip(key.name, nameLength))
	s.tiles[key] = append(s.tiles[key], t)
	return t
}

func (s *scene) newTile(role role, o *object, name string) *tile {
	s.serial++
	t := &tile{ID: s.serial, Role: role, Name: name}
	if o != nil {
		t.Object = o.index
	}
	s.changed[t.ID] = t
	return t
}

func (s *scene) remove(key tileKey) *tile {
	tiles := s.tiles[key]
	switch len(tiles) {
	case 0:
		return nil
	case 1:
		delete(s.tiles, key)
	default:
		s.tiles[key] = tiles[1:]
	}
	s.drop(tiles[0])
	return tiles[0]
}

func (s *scene) drop(t *tile) {
	if t.ID > s.shown {
		delete(s.changed, t.ID)
	} else {
		s.changed[t.ID] = &tile{ID: t.ID}
	}
}

// settle starts a new step.
func (s *scene) settle() { s.changed, s.shown = map[int64]*tile{}, s.serial }

// drawable keeps out of JSON what it has no number for.
func drawable(x float64) float64 {
	if finite(x) {
		return x
	}
	return 0
}
