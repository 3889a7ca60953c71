package replay

import (
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

func TestWallClock(t *testing.T) {
	for _, c := range []struct {
		name, file string
		opts       Options
		want       string
		dated      bool
	}{
		{"as written", timesFile("2024-01-02 10:00", "2024-01-01 9:00"), Options{}, "Mon 09:00 Tue 10:00", true},
		{"offsets", timesFile("2024-03-31T03:01+02:00", "2024-03-31T01:59+01:00"), Options{}, "Sun 01:59 Sun 03:01", true},
		{"zone", timesFile("2024-03-31 01:59", "2024-03-31 03:01"), Options{Zone: "Europe/Paris"}, "Sun 01:59 Sun 03:01", true},
		{"UTC seen from a zone", timesFile("2024-01-01T23:30Z"), Options{Zone: "Europe/Paris"}, "Tue 00:30", true},
		{"Unix", timesFile("1704099600000"), Options{Unit: "ms", Zone: "Europe/Paris"}, "Mon 10:00", true},
		{"serial", timesFile("45292.333333333"), Options{Unit: "day"}, "Mon 08:00", true},
		{"times of day", timesFile("23:00", "1:00"), Options{Clock: "forward"}, "Thu 23:00 Fri 01:00", false},
		{"numbers", timesFile("1", "2"), Options{Unit: "h"}, "", false},
		{"gaps", timesFile("0:10:00"), Options{Gaps: true}, "", false},
	} {
		log, err := Read(strings.NewReader(c.file), withColumns(c.opts))
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, w := range log.Wall {
			got = append(got, time.Unix(int64(w), 0).UTC().Format("Mon 15:04"))
		}
		if diff := cmp.Diff(c.want, strings.Join(got, " ")); diff != "" || log.Dated != c.dated {
			t.Errorf("%s: dated is %v (-want +got):\n%s", c.name, log.Dated, diff)
		}
	}
}
