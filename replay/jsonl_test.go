package replay

import "testing"

func TestJSONLines(t *testing.T) {
	const two = `{"time":1,"work":2.125}` + "\n" + `{"work":"4","more":[1,{"a":2}],"time":3e0}` + "\n"
	want := list(2.125, 4)
	runTrials(t, []trial{
		{name: "keys in any order", file: "\ufeff# saved today\n\n" + two + "# the end", times: list(0, 2), work: want},
		{name: "in gzip", file: zipped(two), work: want},
		{name: "by position", file: `{"z":1,"a":2}`, opts: Options{Time: "#1", Values: []Column{{Name: "work", Header: "#2"}}}, work: list(2)},
		{name: "nested and escaped", file: `{"time":"2024\/01\/02 9:00","req":{"took":"1m30s"}}`,
			opts: Options{Time: "time", Values: []Column{{Name: "work", Header: "req.took"}}}, work: list(90)},
		{name: "other events", file: `{"msg":"up"}` + "\n" + `{"msg":"done","time":1,"work":2}`, opts: Options{Where: "msg=done"}, work: list(2), note: "1 of 2"},
		{name: "from Python", file: `{"time": 1, "work": 2, "loss": NaN, "range": [-Infinity, Infinity]}`, work: list(2)},
		{name: "code fence", file: "```json\n" + two + "```", work: want, note: "line 4: left out"},
		{name: "null", file: two + `{"time":4,"work":null}`, err: `line 3, column "work": the cell is empty`, option: "skip"},
		{name: "cut short", file: two + `{"time":4,"wo`, err: "line 3: ", option: "skip"},
		{name: "no object", file: two + "7", err: "is not a JSON object", option: "skip"},
		{name: "no such key", file: `{"at":1,"work":2}`, err: `no column "time" among "at", "work"`, option: "time"},
		{name: "an array by lines", file: "[\n" + `{"time":1,"work":2},` + "\n" + `{"time":3,"work":4}` + "\n]", work: list(2, 4)},
		{name: "an array on one line", file: `[{"time":1,"work":2},{"time":3,"work":4}]`, err: "not JSON Lines"},
		{name: "indented", file: "[\n {\n  \"time\": 1\n }\n]", err: "not JSON Lines"},
	})
}
