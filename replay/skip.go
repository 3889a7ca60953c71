package replay

import (
	"math"
	"strconv"
	"strings"
)

// A skipList is the parsed skip option.
type skipList struct {
	bad    bool
	ranges [][2]int
}

func parseSkipList(text string) (list skipList, ok bool) {
	for _, item := range strings.Fields(strings.ReplaceAll(text, ",", " ")) {
		if item == "bad" {
			list.bad = true
			continue
		}
		from, to, isRange := strings.Cut(item, "-")
		if !isRange {
			to = from
		} else if to == "" {
			to = strconv.Itoa(math.MaxInt)
		}
		first, err1 := strconv.Atoi(from)
		last, err2 := strconv.Atoi(to)
		if err1 != nil || err2 != nil || first < 1 || last < first {
			return list, false
		}
		list.ranges = append(list.ranges, [2]int{first, last})
	}
	return list, true
}

func (l skipList) has(line int) bool {
	for _, r := range l.ranges {
		if r[0] <= line && line <= r[1] {
			return true
		}
	}
	return false
}
