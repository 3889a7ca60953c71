// Package detail holds the texts of env.Record.Detail that have a meaning for
// the readers of records.
package detail

// Unfinished, on a release, says that a job was taken out of a shared resource
// before its work was done.
const Unfinished = "unfinished"
