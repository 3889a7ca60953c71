package replay

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"
)

const maxRowBytes = 1 << 20

type line struct {
	number int
	text   string
}

// lines reads lines with any ending, less those in the skip option, and can look ahead.
type lines struct {
	job      *job
	scanner  *bufio.Scanner
	ahead    []line
	count    int
	searched int  // bytes of the coming line known to hold no ending
	unended  bool // the last line has no ending
	fault    *fault
}

func newLines(j *job, r io.Reader) *lines {
	l := &lines{job: j, scanner: bufio.NewScanner(r)}
	l.scanner.Buffer(make([]byte, 16<<10), maxRowBytes+len("\r\n"))
	l.scanner.Split(l.split)
	return l
}

func (l *lines) split(data []byte, atEOF bool) (advance int, token []byte, err error) {
	i := bytes.IndexAny(data[l.searched:], "\r\n")
	if i < 0 {
		if atEOF && len(data) > 0 {
			l.searched, l.unended = 0, true
			return len(data), data, nil
		}
		l.searched = len(data)
		return 0, nil, nil
	}
	end := l.searched + i
	if data[end] == '\r' && end+1 == len(data) && !atEOF {
		l.searched = end // A line feed may follow.
		return 0, nil, nil
	}
	l.searched = 0
	if bytes.HasPrefix(data[end:], []byte("\r\n")) {
		return end + 2, data[:end], nil
	}
	return end + 1, data[:end], nil
}

// scan returns false at the end, and after a fault.
func (l *lines) scan() (line, bool) {
	for l.fault == nil {
		more := l.scanner.Scan()
		// The error comes first, or a line that it cut would be blamed instead.
		switch err := l.scanner.Err(); {
		case errors.Is(err, bufio.ErrTooLong):
			l.fault = l.job.fail(place{line: l.count + 1}, "the line is longer than the limit of 1 MiB; is this a table?")
		case err != nil:
			l.fault = l.job.readFault(0, err)
		case !more:
			return line{}, false
		default:
			if l.count++; !l.job.skipped.has(l.count) {
				// Files that were joined have byte-order marks in the middle,
				// and DOS programs end theirs with Ctrl-Z.
				text := strings.TrimPrefix(l.scanner.Text(), "\ufeff")
				return line{l.count, strings.TrimSuffix(text, "\x1a")}, true
			}
		}
	}
	return line{}, false
}

// peek returns the line that is i lines ahead.
func (l *lines) peek(i int) (line, bool) {
	for len(l.ahead) <= i {
		next, ok := l.scan()
		if !ok {
			return line{}, false
		}
		l.ahead = append(l.ahead, next)
	}
	return l.ahead[i], true
}

// preview returns the coming lines, by which the form of a column is judged before its first cell is read.
func (l *lines) preview() []line {
	const mostLines = 2000
	size := 0
	for i := 0; i < mostLines && size < maxRowBytes; i++ {
		next, ok := l.peek(i)
		if !ok {
			break
		}
		size += len(next.text)
	}
	return l.ahead
}

func (l *lines) next() (line, bool) {
	if len(l.ahead) == 0 {
		return l.scan()
	}
	next := l.ahead[0]
	l.ahead = l.ahead[1:]
	return next, true
}
