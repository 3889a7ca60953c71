package replay

import "testing"

func TestBadOptions(t *testing.T) {
	runTrials(t, []trial{
		{name: "choice", opts: Options{Decimal: "dot", OptionPrefix: "-set "}, err: `unknown decimal "dot"; use -set decimal=point or -set decimal=comma`, option: "decimal"},
		{name: "zone", opts: Options{Zone: "Mars/Base"}, err: "Mars/Base", option: "zone"},
		{name: "skip", opts: Options{Skip: "5-3"}, err: "not a list of lines", option: "skip"},
		{name: "limit", opts: Options{MaxRows: -1}, err: "cannot be negative"},
		{name: "no column", opts: Options{Values: []Column{}}, err: "no column was asked for"},
		{name: "one name twice", opts: Options{Values: []Column{{Name: "a"}, {Name: "a"}}}, err: "a Name of its own"},
	})
}
