// Viewer turns the trace of a student's program into a report. It is a program
// of its own, since linking the report into each lesson would make every run slow.
//
//	viewer TRACE REPORT
package main

import (
	"bytes"
	"fmt"
	"os"

	"github.com/batonsim/baton/report"
	"github.com/batonsim/baton/tour/internal/watch"
	"github.com/batonsim/baton/trace"
)

func main() {
	if err := view(os.Args[1], os.Args[2]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func view(traceFile, reportFile string) error {
	in, err := os.Open(traceFile)
	if err != nil {
		return err
	}
	defer in.Close()
	page, count := report.Page{Title: "Your program", Run: &report.Recorder{}}, 0
	for record, err := range trace.Read(in) {
		if err != nil {
			return err
		}
		page.Run.Observe(record)
		if count++; count == watch.Limit {
			page.Notes = []string{fmt.Sprintf("This is a long run. The page shows its beginning, up to time %.6g.", record.Time)}
		}
	}
	var html bytes.Buffer
	if err := page.Write(&html); err != nil {
		return err
	}
	return os.WriteFile(reportFile, html.Bytes(), 0o666)
}
