package replay

import "testing"

func TestNumberSpellings(t *testing.T) {
	var trials []trial
	for cell, want := range map[string]float64{
		"12": 12, "+12": 12, "12.": 12, ".5": .5, "0,125": .125, "1234,567": 1234.567, "1.5e3": 1500, "1,234E+03": 1234, "１２": 12,
		"1,234.5": 1234.5, "1.234,5": 1234.5, "1 234,5": 1234.5, "1\u202f234": 1234, "1’234.5": 1234.5,
		"1.234.567": 1234567, "12,34,567": 1234567, "\u200e7\x00": 7, "0:01:30": 90, "26:00:00,5": 93600.5, "1:30.5": 90.5,
	} {
		trials = append(trials, trial{name: cell, file: workFile(cell), work: list(want, 0)})
	}
	for _, cell := range []string{
		"NaN", "Inf", "-inf", "n/a", "#DIV/0!", "0x10", "1_000", "1e", "1e999", "12 kg", "ca. 12", "5%", "1,2,3", "1.2.3", "12 34", "1,234,56",
		"1,234 567", "10²", "-", ".", "", "1:75", "-3", "−3", "-0:00:01",
	} {
		trials = append(trials, trial{name: cell, file: workFile(cell), err: `line 2, column "work"`, option: "skip"})
	}
	runTrials(t, trials)
}
