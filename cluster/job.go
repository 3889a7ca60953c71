package cluster

import "time"

const (
	// heartbeat is how often a worker reports that a job is still running.
	heartbeat = time.Second
	// maxAttempts keeps a replication that kills its worker from killing them all.
	maxAttempts = 5
)

// jobArgs is one replication. Equal arguments make one job, so a submitter
// that starts again finds the jobs that it left, with their results.
type jobArgs struct {
	Identity identity `json:"identity"`
	// Assignment is an experiment.Assignment as JSON text. PostgreSQL's own JSON would
	// reorder the parameters and respell the numbers.
	Assignment string `json:"assignment"`
}

func (jobArgs) Kind() string { return "baton_replication" }

// outcome is a job's output. River stores it in the same statement as the
// job's new state, so no job is complete without its result.
type outcome struct {
	Result  string `json:"result,omitempty"`  // an experiment.Result as JSON text
	Failure string `json:"failure,omitempty"` // of the model
	Refusal string `json:"refusal,omitempty"` // of a worker, which left the job to others
}
