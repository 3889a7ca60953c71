package cluster

import (
	"context"
	"math/rand/v2"
	"strings"
	"time"

	"github.com/riverqueue/river/rivertype"
)

const (
	// pollInterval is how often submitters look for results, and idle workers for jobs.
	pollInterval = 200 * time.Millisecond
	// maxAttempts keeps a replication that kills its worker from killing them all.
	maxAttempts = 5
	// maxResultSize is River's limit for a job's output; it reads whole rows in batches.
	maxResultSize = 32 << 20
	// maxMessageSize bounds the text of a failure or a refusal.
	maxMessageSize = 64 << 10

	// unfinished is the SQL condition for a job that is still to be run, or running.
	unfinished = "finalized_at IS NULL"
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

// outcome is a job's output. It is stored by the same statement as the job's new state.
type outcome struct {
	Result   string `json:"result,omitempty"`    // an experiment.Result as JSON text
	Failure  string `json:"failure,omitempty"`   // of the model
	BadInput bool   `json:"bad_input,omitempty"` // the failure is an experiment.ErrInput
	Refusal  string `json:"refusal,omitempty"`   // of a worker, which left the job to others
}

// storable shortens a message, and removes the one character that PostgreSQL's JSON cannot hold.
func storable(text string) string {
	if len(text) > maxMessageSize {
		text = text[:maxMessageSize] + "..."
	}
	return strings.ReplaceAll(text, "\x00", `\x00`)
}

// jobRef names a job by its id and by River's hash of its arguments. An id alone may
// have come to mean another job, if the tables were dropped or restored.
type jobRef struct {
	id  int64
	key string
}

func refOf(job *rivertype.JobRow) jobRef { return jobRef{job.ID, string(job.UniqueKey)} }

// wantedJobs is the SQL table of the jobs that [columns] gave as $1 and $2. Its
// column n counts them from 1.
const wantedJobs = "unnest($1::bigint[], $2::bytea[]) WITH ORDINALITY AS wanted(id, unique_key, n)"

// lockedUnfinishedJobs selects id and n of those that are unfinished. It locks them in
// order, so that two statements cannot deadlock.
const lockedUnfinishedJobs = "SELECT id, n FROM " + wantedJobs + " JOIN " + jobsTable + " AS job USING (id, unique_key) WHERE " +
	unfinished + " ORDER BY id FOR UPDATE OF job"

func columns(jobs []jobRef) (ids []int64, keys [][]byte) {
	for _, job := range jobs {
		ids, keys = append(ids, job.id), append(keys, []byte(job.key))
	}
	return ids, keys
}

// drawIDs is middleware that numbers new jobs from a random start. River's own
// statements go by id alone, and its sequence starts over with the tables.
func drawIDs(ctx context.Context, jobs []*rivertype.JobInsertParams,
	insert func(context.Context) ([]*rivertype.JobInsertResult, error),
) ([]*rivertype.JobInsertResult, error) {
	first := 1<<61 + rand.Int64N(1<<62)
	for i, job := range jobs {
		job.ID = new(first + int64(i))
	}
	return insert(ctx)
}
