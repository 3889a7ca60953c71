package list_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/batonsim/baton/internal/list"
)

func TestOrderMatchesASortedSlice(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var l list.List[int]
	nodes := make([]list.Node[int], 200)
	var want []int
	for round := range 30_000 {
		i, rank := random.IntN(len(nodes)), random.IntN(1+round/1000)
		n := &nodes[i]
		n.Value = i
		switch draining := round/2000%2 == 1; {
		case n.Listed() && random.IntN(3) == 0:
			l.Rerank(n, rank)
		case n.Listed() || draining:
			l.Remove(n)
			want = slices.DeleteFunc(want, func(j int) bool { return j == i })
		default:
			l.Add(n, rank)
			want = append(want, i)
		}
		// want is in order of arrival, so a stable sort by rank gives the list's.
		sorted := slices.SortedStableFunc(slices.Values(want), func(a, b int) int {
			return cmp.Compare(nodes[a].Key().Rank, nodes[b].Key().Rank)
		})
		if got := slices.Collect(l.All()); !slices.Equal(got, sorted) || l.Len() != len(want) {
			t.Fatalf("round %d: %v, want %v", round, got, sorted)
		}
	}
}

func TestALoopMayChangeTheList(t *testing.T) {
	var l list.List[int]
	nodes := make([]list.Node[int], 8)
	for i := range nodes {
		nodes[i].Value = i
	}
	for i := range 6 {
		l.Add(&nodes[i], i)
	}
	var seen []int
	for i := range l.All() {
		seen = append(seen, i)
		switch i {
		case 0:
			l.Remove(&nodes[0])
			l.Remove(&nodes[1])
		case 3:
			l.Add(&nodes[6], 0)
			l.Add(&nodes[7], 3)
		}
	}
	if want := []int{0, 2, 3, 7, 4, 5}; !slices.Equal(seen, want) {
		t.Errorf("saw %v, want %v", seen, want)
	}
}
