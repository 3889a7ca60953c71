// Package census sums up a long list of names for an error message.
package census

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Commonest lists the five most frequent names with their counts.
func Commonest(names []string) string {
	const shown = 5
	counts := map[string]int{}
	for _, name := range names {
		counts[name]++
	}
	ranked := slices.SortedFunc(maps.Keys(counts), func(a, b string) int {
		return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b))
	})
	var parts []string
	for _, name := range ranked[:min(shown, len(ranked))] {
		parts = append(parts, fmt.Sprintf("%s (%d)", name, counts[name]))
	}
	if rest := len(ranked) - shown; rest > 0 {
		parts = append(parts, fmt.Sprintf("and %d more", rest))
	}
	return strings.Join(parts, ", ")
}
