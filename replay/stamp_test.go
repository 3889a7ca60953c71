package replay

import (
	"strings"
	"testing"
	"time"
)

func TestDateSpellings(t *testing.T) {
	instant := time.Date(2023, time.December, 16, 18, 17, 3, 0, time.UTC)
	want := map[string]time.Time{
		"2023-12-16":             instant.Truncate(24 * time.Hour),
		"2023-12-15 24:00":       instant.Truncate(24 * time.Hour),
		"Dec 16 2023 12:00 am":   instant.Truncate(24 * time.Hour),
		"Dec 16 2023 12 PM":      instant.Truncate(12 * time.Hour),
		"2023-12-16 18:17:03,25": instant.Add(time.Second / 4),
		"2023-12-16 18:16:60":    instant.Truncate(time.Minute),
		"31-Dec-69":              time.Unix(-day, 0),
		"1-Jan-68":               time.Date(2068, 1, 1, 0, 0, 0, 0, time.UTC),
	}
	for _, cell := range []string{
		"2023-12-16 18:17:03", "2023-12-16t18:17:03z", "2023/12/16 18:17:03", "20231216T181703Z", "2023年12月16日 18:17:03",
		"16/12/2023 18:17:03", "16.12.2023, 18.17.03", "12/16/23 6:17:03\u202fPM", "18:17:03 16-12-2023", "16-Dec-23 18:17:03",
		"Saturday, December 16th, 2023 at 6:17:03 p.m.", "16. Dezember 2023 18:17:03", "16 déc. 2023 18:17:03", "16 de diciembre de 2023 18:17:03",
		"[16/Dec/2023:13:17:03 -0500]", "2023-12-16T23:47:03+05:30", "2023-12-16 19:17:03+01", "2023-12-16T19:17:03+01:00[Europe/Paris]",
		"Sat Dec 16 2023 19:17:03 GMT+0100 (Central European Standard Time)", instant.In(time.FixedZone("CET", 3600)).String(),
		instant.Format(time.ANSIC), instant.Format(time.UnixDate), instant.Format(time.RubyDate), instant.Format(time.RFC850), instant.Format(time.RFC1123Z),
	} {
		want[cell] = instant
	}
	for cell, instant := range want {
		log, err := Read(strings.NewReader(timesFile(cell)), withColumns(Options{}))
		if err != nil {
			t.Error(err)
		} else if want := float64(instant.UnixMilli()) / 1000; log.Origin != want {
			t.Errorf("%q is %f, want %f", cell, log.Origin, want)
		}
	}
}

func TestBadTimes(t *testing.T) {
	trials := []trial{
		{name: "syslog", file: timesFile("Dec 16 18:17:03"), err: "has no year", option: "skip"},
		{name: "shortened", file: timesFile("17:03.9"), err: "has no hours", option: "skip"},
	}
	for _, cell := range []string{
		"", "soon", "NaN", "########", "2023-02-29", "2023-13-01", "31/31/2023", "2023-12", "2023-12-16 18", "2023-12-16 18:1", "2023-12-16 25:00",
		"18:60", "13:00 PM", "1:00 am pm", "08:00-09:00", "2023-12-16 18:17:03:979", "2023-12-16 18:17+25:00", "16 jui 2023", "1.2.3", "Monday 18:00",
	} {
		trials = append(trials, trial{name: cell, file: timesFile(cell), err: `line 2, column "time"`, option: "skip"})
	}
	runTrials(t, trials)
}
