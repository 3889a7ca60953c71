package store_test

import (
	"errors"
	"testing"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/internal/simtest"
	"github.com/batonsim/baton/process"
	"github.com/batonsim/baton/store"
)

func TestAQueueCanBeInspectedAndLeftInTheMiddle(t *testing.T) {
	simtest.Story(t, func(sim *env.Env, log *Log) {
		q := store.NewQueue[string](sim, "q", store.Capacity(4))
		places := map[string]*store.Place[string]{}
		for i, item := range []string{"a", "b", "c", "d"} {
			places[item], _ = q.Add(item, store.ItemPriority(-(i / 3)))
		}
		_, err := q.Add("e")
		log.Add(errors.Is(err, process.ErrRejected), q.Front().Item, q.Back().Item)
		sim.At(2, func() {
			log.Add(places["b"].Leave(), places["b"].Leave(), places["b"].Queued())
			places["c"].SetPriority(-1)
			for place := range q.All() {
				log.Add(place.Item, place.Priority(), place.Since(), place.Item != "a" && place.Leave())
			}
		})
		sim.At(4, func() {
			log.Add(q.Pop())
			_, ok := q.Pop()
			log.Add(ok, q.Front() == nil, q.Stats().Length.Mean, q.Stats().Stay.Mean)
		})
	}, "0 true d c", "2 true false false", "2 c -1 0 true", "2 d -1 0 true", "2 a 0 0 false", "4 a true", "4 false true 2.5 2.5")
}
