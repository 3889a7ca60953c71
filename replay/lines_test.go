package replay

import (
	"strings"
	"testing"
	"testing/iotest"
)

func TestLineNumbersWithAnyEnding(t *testing.T) {
	for _, end := range []string{"\n", "\r\n", "\r"} {
		file := strings.Join([]string{"time,work,note", "1,2,\"two", "lines\"", "", "3,x,"}, end)
		_, err := Read(iotest.OneByteReader(strings.NewReader(file)), withColumns(Options{}))
		wantError(t, err, `line 5, column "work": "x" is not a number`, "skip")
	}
	runTrials(t, []trial{{name: "mixed", file: "time,work\r\n1,2\r2,3\n3,4\r\r\n\x1a", work: list(2, 3, 4)}})
}
