// Package detail holds the texts of env.Record.Detail that have a meaning for
// the readers of records.
package detail

const (
	// Unfinished on a release says that a job was taken out of a shared
	// resource before its work was done.
	Unfinished = "unfinished"
	// SharedRate on a create or a resize is followed by the rate of a shared resource.
	SharedRate = "shared rate "
	// MovedFrom on a move is followed by the name of the resource that was left.
	MovedFrom = "from "
)
