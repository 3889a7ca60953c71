package cli_test

import (
	"encoding/csv"
	"strings"
	"testing"

	"github.com/batonsim/baton/cli"
	"github.com/batonsim/baton/experiment"
)

func TestCSVKeepsNegativeNumbersAsNumbers(t *testing.T) {
	wantOutput(t, "-sweep size=1,-2 -compare -format csv", `
size,label,fail_at,metric,replications,mean,low,high,difference,difference_low,difference_high
1,plain,-1,total,1,1,,,,,
1,plain,-1,end,1,10,,,,,
-2,plain,-1,total,1,-2,,,-3,,
-2,plain,-1,end,1,10,,,0,,
`)
}

func TestCSVTextCannotBecomeAFormula(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1":      "'=1+1",
		"+1":        "'+1",
		"-1":        "'-1",
		"@SUM(A1)":  "'@SUM(A1)",
		"  =1":      "  '=1",
		"\t=1":      `\t=1`,
		"a;=1":      "a;'=1",
		"a\n=1":     `a\n=1`,
		`a,"=1"`:    `a,"=1"`,
		"well-made": "well-made",
	} {
		stdout, _ := run(t, 0, "-format csv -set", "label="+text)
		rows, err := csv.NewReader(strings.NewReader(stdout)).ReadAll()
		if err != nil || rows[1][1] != want {
			t.Errorf("%q: got %q, %v; want the cell %q", text, rows, err, want)
		}
	}
}

func TestCSVColumnsHaveDistinctNames(t *testing.T) {
	stock := model
	stock.Params = []experiment.Parameter{size, label, failAt, experiment.Int("low", 5, "the reorder level")}
	var output strings.Builder
	cli.Run(t.Context(), stock, []string{"-format", "csv"}, &output, &output)
	wantIn(t, output.String(), "fail_at,parameter low,metric,replications,mean,low,high\n")
}
