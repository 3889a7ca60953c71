package trace

import "github.com/batonsim/baton/env"

// Log keeps the records that its filter selects, in memory. The zero value
// keeps all.
type Log struct {
	Filter  Filter
	Records []env.Record
}

// Observe takes a record. Pass it to [env.Observe].
func (l *Log) Observe(r env.Record) {
	if l.Filter.Match(r) {
		l.Records = append(l.Records, r)
	}
}
