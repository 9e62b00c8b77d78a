package tasks

import (
	"fmt"
	"time"

	"hydraq/core"
)

// A Priority orders jobs. Those of a higher one go first, and those of the same one take turns.
type Priority string

// The priorities.
const (
	High   Priority = "high"
	Normal Priority = "normal"
	Low    Priority = "low"
)

// Priorities returns every priority, highest first.
func Priorities() []Priority { return []Priority{High, Normal, Low} }

// A Spec is what a job is given besides its words. It never changes.
type Spec struct {
	Options  core.Options
	Priority Priority // Normal if empty
	// Retention is how long the job is kept once it has stopped.
	// If it is 0 the job is kept until it is deleted.
	Retention time.Duration
}

// A State is the stage that a job has reached.
type State string

// The states.
const (
	Submitting  State = "submitting"  // words are still coming; workers may have begun
	Interrupted State = "interrupted" // the submitter stopped before the end of its input
	Queued      State = "queued"      // every word is stored, and no worker has begun
	Running     State = "running"     // every word is stored, and a worker has begun
	Paused      State = "paused"      // no worker takes it until it is resumed
	Done        State = "done"        // every word has its record
	Failed      State = "failed"      // some chunks failed, and all others have their records
	Cancelled   State = "cancelled"   // no more records will come
)

// Stopped reports whether waiting for a job in state s is over. A paused job is still waited for.
func (s State) Stopped() bool { return s != Submitting && s != Queued && s != Running && s != Paused }

// A Status describes a job at one moment. Its times are by the clock of Redis.
type Status struct {
	ID    string
	State State
	Spec
	// Keep, if not empty, lists the only answers whose records are stored.
	Keep  []core.Verdict
	Total int64 // the words submitted so far
	// Estimated says that Total is a guess, as it is for files in place until all are read.
	Estimated bool
	Tally     Tally // the words that are decided
	// Stalled says why the job makes no progress, if it should and does not.
	Stalled string
	// Reason says why an interrupted job's submitter stopped, if it could tell.
	Reason string
	// FailedChunks counts the chunks that were given up. Failures holds a few of them, in order.
	FailedChunks int64
	Failures     []Failure
	// WordsPerSecond is over the last seconds, or over the whole run once the job has ended.
	WordsPerSecond float64
	// CoreSeconds is the time that workers have spent on the decided words, summed over their cores.
	CoreSeconds float64
	// A time is zero if the job has not reached it, or never will.
	Created, Started, Ended, Expires time.Time
}

// TimeLeft estimates how long the job has yet to run, if that can be told.
func (s *Status) TimeLeft() (left time.Duration, known bool) {
	if s.State != Running || s.WordsPerSecond == 0 {
		return 0, s.State == Done
	}
	const century = 100 * 365 * 24 * time.Hour
	seconds := min(float64(s.Total-s.Tally.Total())/s.WordsPerSecond, century.Seconds())
	return time.Duration(seconds * float64(time.Second)), true
}

// Backlog returns the words that wait for a worker, and a guess at the time that
// one core would take over them. A job that is paused or has ended has none.
func (s *Status) Backlog() (words int64, coreSeconds float64) {
	const usualSeconds = 5e-6 // for a word of a few hundred letters
	if s.State.Stopped() && s.State != Interrupted || s.State == Paused {
		return 0, 0
	}
	finished, perWord := s.Tally.Total(), usualSeconds
	if finished > 0 && s.CoreSeconds > 0 {
		perWord = s.CoreSeconds / float64(finished)
	}
	words = max(s.Total-finished, 0)
	return words, float64(words) * perWord
}

// A Failure is a chunk that was given up. In a file that is read in place its
// words are not numbered: the places name only the file, and Reason says where.
type Failure struct {
	First  Place  `json:"first"`
	Last   Place  `json:"last"`
	Reason string `json:"reason"`
}

// String names the lines of f, and its reason.
func (f Failure) String() string {
	if f.First.N == 0 && f.First.File != "" {
		return f.First.File + ", " + f.Reason
	}
	if f.First == f.Last {
		return fmt.Sprintf("%s (word %d): %s", f.First.where(), f.First.N, f.Reason)
	}
	return fmt.Sprintf("%s to %s (words %d to %d): %s", f.First.where(), f.Last.where(), f.First.N, f.Last.N, f.Reason)
}

// A Place is where a word stands in its corpus, as in its [Record].
type Place struct {
	N    int64  `json:"n"`
	File string `json:"file,omitempty"`
	Line int64  `json:"line"`
}

func (p Place) where() string {
	if p.File == "" {
		return fmt.Sprintf("line %d", p.Line)
	}
	return fmt.Sprintf("%s line %d", p.File, p.Line)
}

// A WorkerInfo is what a live worker last said of itself.
type WorkerInfo struct {
	ID          string    `json:"id"`
	Host        string    `json:"host"`
	PID         int       `json:"pid"`
	Concurrency int       `json:"concurrency"`
	Busy        int       `json:"busy"`   // chunks in hand
	Chunks      int64     `json:"chunks"` // committed since it started
	Words       int64     `json:"words"`  // in those chunks
	Started     time.Time `json:"started_at"`
	Format      int       `json:"store_format"` // the latest in which it can run a job
}
