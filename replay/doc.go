// Package replay reads recorded arrivals and samples, so that a model can run
// on what really happened.
//
// A log is a table with a row for each arrival. Name the column that holds the
// time and the columns of numbers that the model needs:
//
//	log, err := replay.ReadFile("calls.csv", replay.Options{
//		Time:   "Received",
//		Values: []replay.Column{{Name: "work", Header: "Talk time"}},
//	})
//
// log.Times then counts from the first arrival, in order, and
// log.Values["work"][i] belongs to log.Times[i]. Without a time column the
// rows keep their order: the table is a sample, or any list of text and numbers.
//
// Files are read as people save them: CSV and its like or JSON Lines, compressed
// or not, in UTF-8, UTF-16 or Windows-1252, with any common separator, decimal
// mark and spelling of dates. Package xlsx, below this one, adds workbooks.
// Three rules hold throughout:
//
//   - What the file itself settles needs no option.
//   - What it leaves open, such as whether 01/02/2024 is in January, is an
//     [Error] that names the line, the column and the option that settles it.
//     So is a bad cell.
//   - What was left out, reordered or inferred, or looks suspicious, is listed
//     in [Log.Notes].
//
// A [Log] is plain data. Read it once and share it among replications.
package replay
