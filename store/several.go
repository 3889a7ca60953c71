package store

import (
	"fmt"
	"slices"

	"github.com/batonsim/baton/internal/option"
	"github.com/batonsim/baton/internal/seal"
	"github.com/batonsim/baton/process"
)

// GetAny is [Store.GetIf] on several stores at once. It takes one item, from
// the first listed that has one, and returns that store too.
func GetAny[T any](p *process.Process, stores []*Store[T], filter func(T) bool, opts ...process.Option) (item T, from *Store[T], err error) {
	from, err = waitAtAny(p, "GetAny", stores, 0, opts, func(s *Store[T], _ *option.Set) process.Case {
		return s.GettingIf(&item, filter)
	})
	return item, from, err
}

// PutAny is [Store.Put] on several stores at once. It adds item to the first
// listed that has room, and returns that store. It cannot use process.OnBehalf.
func PutAny[T any](p *process.Process, stores []*Store[T], item T, opts ...process.Option) (*Store[T], error) {
	return waitAtAny(p, "PutAny", stores, option.ItemPriority, opts, func(s *Store[T], o *option.Set) process.Case {
		return new(putter[T]).init(s, item, o.ItemPriority)
	})
}

func waitAtAny[T any](p *process.Process, call string, stores []*Store[T], extra option.Kind, opts []process.Option,
	caseFor func(*Store[T], *option.Set) process.Case,
) (*Store[T], error) {
	if len(stores) == 0 || slices.Contains(stores, nil) {
		return nil, p.Env().Fail(fmt.Errorf("%s needs at least one store, and none that is nil", call))
	}
	var o option.Set
	k := process.Kernel(p, seal.Key{})
	if err := k.Parse(stores[0].sim, stores[0].Name(), &o, call, option.Waiting&^option.OnBehalf|extra, opts); err != nil {
		return nil, err
	}
	cases := make([]process.Case, len(stores))
	for i, s := range stores {
		cases[i] = caseFor(s, &o)
	}
	chosen, err := k.Block(call, &o, cases...)
	if err != nil {
		return nil, err
	}
	return stores[chosen], nil
}
