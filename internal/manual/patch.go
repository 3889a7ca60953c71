package manual

import (
	"fmt"
	"strings"
)

// patch applies a diff without line numbers, whose hunks are separated by lines "@@".
func patch(source, diff string) (string, error) {
	source = "\n" + source // so that every line follows a line break
	for hunk := range strings.SplitSeq(diff, "@@\n") {
		before, after := "\n", "\n"
		for line := range strings.Lines(hunk) {
			if line == "\n" { // editors strip the space before an empty line
				line = " \n"
			}
			switch mark, text := line[0], line[1:]; mark {
			case ' ':
				before, after = before+text, after+text
			case '-':
				before += text
			case '+':
				after += text
			default:
				return "", fmt.Errorf("a line of a diff must begin with a space, - or +, unlike %q", line)
			}
		}
		switch first := strings.Index(source, before); {
		case first < 0:
			return "", fmt.Errorf("the program does not have these lines:%s", before)
		case first != strings.LastIndex(source, before):
			return "", fmt.Errorf("the program has these lines more than once, so add a neighbor:%s", before)
		}
		source = strings.Replace(source, before, after, 1)
	}
	return source[1:], nil
}
