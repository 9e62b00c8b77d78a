package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"hydraq/core"
	"hydraq/internal/job/span"
	"hydraq/tasks"
)

// A Snapshot is a job at one moment.
type Snapshot struct {
	tasks.Status
	Job    Job
	Source Source
	Parts  int64 // stored so far
	// ByRelease says that a program of format 1 or 2 made the job. To go on with it,
	// its files must be read as that program read them.
	ByRelease   bool
	LargeChunks bool // see [Spec]
	// Outstanding counts the spans that are neither decided nor given up, and Leased those in live hands.
	Outstanding, Leased int64
	// Idle is the time since the job last finished a word, or since it was made, started, resumed or given more work.
	Idle    time.Duration
	Trouble Trouble
}

// head is the hash of that name, and what status.lua adds to it.
type head struct {
	Format      int    `redis:"format"`
	MadeBy      int    `redis:"made_by"`
	LargeChunks bool   `redis:"large_chunks"`
	Token       string `redis:"token"`
	Options     string `redis:"options"`
	Priority    string `redis:"priority"`
	Retention   int64  `redis:"retention"`
	Source      string `redis:"source"`
	Keep        string `redis:"keep"`
	Parts       int64  `redis:"chunks"`
	Total       int64  `redis:"total"`
	Finished    int64  `redis:"finished"`
	Verified    int64  `redis:"verified"`
	Bytes       int64  `redis:"bytes"`
	BytesRead   int64  `redis:"bytes_read"`
	CoreMicros  int64  `redis:"core_us"`
	Reason      string `redis:"reason"`
	Trouble     string `redis:"trouble"`
	TroubleKind string `redis:"trouble_kind"`
	Created     int64  `redis:"created"`
	Started     int64  `redis:"started"`
	Progressed  int64  `redis:"progressed"`
	Ended       int64  `redis:"ended"`
	Expires     int64  `redis:"expires"`
	Mark        int64  `redis:"mark"`
	OldMark     int64  `redis:"old_mark"`
	OldCount    int64  `redis:"old_count"`

	State       string `redis:"state"`
	Now         int64  `redis:"now"`
	Outstanding int64  `redis:"outstanding"`
	Leased      int64  `redis:"leased"`
	Failed      int64  `redis:"failed"`
}

const (
	maxFailuresShown = 10
	markInterval     = 10 * time.Second // as in commit.lua
)

var statusScript = jobScript("status")

// Inspect returns the job id as it is now. Its cost does not depend on the job's size.
func (s *Store) Inspect(ctx context.Context, id string) (*Snapshot, error) {
	r, err := s.run(ctx, statusScript, id, maxFailuresShown)
	if err != nil {
		return nil, err
	}
	snapshot, err := decodeSnapshot(id, r)
	if err != nil {
		return nil, jobError(id, err)
	}
	return snapshot, nil
}

// Reinspect is [Store.Inspect] for one incarnation of a job.
func (s *Store) Reinspect(ctx context.Context, job Job) (*Snapshot, error) {
	snapshot, err := s.Inspect(ctx, job.ID)
	if err == nil && snapshot.Job.token != job.token {
		return nil, jobError(job.ID, ErrNoSuchJob)
	}
	return snapshot, err
}

func decodeSnapshot(id string, r reply) (*Snapshot, error) {
	var h head
	if err := scan(r, &h); err != nil {
		return nil, err
	}
	options, optionsErr := decodeOptions(h.Options)
	counts, countsErr := decodeCounts(r)
	if err := errors.Join(optionsErr, countsErr); err != nil {
		return nil, err
	}
	s := &Snapshot{
		Status: tasks.Status{
			ID: id, State: tasks.State(h.State), Keep: decodeKeep(h.Keep),
			Spec: tasks.Spec{
				Options: options, Priority: tasks.Priority(h.Priority), Retention: time.Duration(h.Retention) * time.Millisecond,
			},
			Tally:        tasks.Tally{Counts: counts, Verified: h.Verified},
			FailedChunks: h.Failed, Failures: decodeFailures(Source(h.Source), r),
			WordsPerSecond: h.rate(), CoreSeconds: float64(h.CoreMicros) / 1e6,
			Created: moment(h.Created), Started: moment(h.Started), Ended: moment(h.Ended), Expires: moment(h.Expires),
		},
		Job: Job{id, h.Format, h.Token}, Source: Source(h.Source), Parts: h.Parts, ByRelease: h.MadeBy == 0, LargeChunks: h.LargeChunks,
		Outstanding: h.Outstanding, Leased: h.Leased,
		Idle: time.Duration(max(h.Now-max(h.Created, h.Started, h.Progressed), 0)) * time.Millisecond,
	}
	s.Total, s.Estimated = h.total()
	if s.State == tasks.Interrupted {
		s.Reason = h.Reason
	}
	if h.Trouble != "" {
		s.Trouble = Trouble{TroubleKind(h.TroubleKind), h.Trouble}
	}
	if h.Format == 1 && h.Mark != 0 {
		// Workers of format 1 do not note their progress, but they move the mark every ten seconds or so.
		s.Idle = min(s.Idle, time.Duration(max(h.Now-h.Mark-markInterval.Milliseconds(), 0))*time.Millisecond)
	}
	return s, nil
}

func moment(unixMilli int64) time.Time {
	if unixMilli == 0 {
		return time.Time{}
	}
	return time.UnixMilli(unixMilli).UTC()
}

// total returns the words in the job. Those of files are counted only as they are read.
// Until then there is the submitter's estimate, which has seen every file. The bytes read
// so far may be unlike the rest, so their pace only refines an estimate that it agrees with.
func (h *head) total() (words int64, estimated bool) {
	switch {
	case Source(h.Source) != InPlace:
		return h.Total, false
	case tasks.State(h.State) == tasks.Done:
		return h.Finished, false
	case h.Finished == 0 || h.BytesRead == 0:
		return max(h.Total, h.Finished+1), true
	}
	const agreement = 1.25
	share := float64(h.BytesRead) / float64(h.Bytes)
	finished, estimate := float64(h.Finished), float64(h.Total)
	switch atPace := finished / share; {
	case atPace <= estimate*agreement && estimate <= atPace*agreement:
		estimate = atPace
	case estimate <= finished: // it was too low, and its successor is at most twice the truth
		estimate = finished * (2 - share)
	}
	return max(int64(estimate), h.Finished+1), true
}

// rate returns the words a second: lately, or over the whole run if the job has ended.
func (h *head) rate() float64 {
	words, milliseconds := h.Finished-h.OldCount, h.Now-h.OldMark
	switch {
	case h.Ended != 0:
		words, milliseconds = h.Finished, h.Ended-h.Started
	case tasks.State(h.State) == tasks.Paused, h.Now < h.Progressed:
		return 0
	}
	if milliseconds < 0 { // the clock has stepped back, and no script has followed it yet
		return 0
	}
	return 1000 * float64(words) / float64(max(milliseconds, 1))
}

func decodeCounts(r reply) (map[core.Verdict]int64, error) {
	counts := make(map[core.Verdict]int64)
	for i := 0; i+1 < len(r); i += 2 {
		if verdict, found := strings.CutPrefix(r[i], countPrefix); found {
			count, err := strconv.ParseInt(r[i+1], 10, 64)
			if err != nil {
				return nil, fmt.Errorf("%w: %w", ErrDamaged, err)
			}
			counts[core.Verdict(verdict)] = count
		}
	}
	return counts, nil
}

func decodeFailures(source Source, r reply) []tasks.Failure {
	type failedSpan struct {
		span.Start
		tasks.Failure
	}
	var failed []failedSpan
	extents, parts, reasons := r.all("extent"), r.all("part"), r.all("why")
	for i, name := range r.all("failure") {
		s, _ := span.Parse(name, extents[i]) // a failure whose place is gone is still worth showing
		failed = append(failed, failedSpan{s.Start, locateFailure(source, s, parseDescription(parts[i]), reasons[i])})
	}
	slices.SortFunc(failed, func(a, b failedSpan) int { return cmp.Or(cmp.Compare(a.Part, b.Part), cmp.Compare(a.From, b.From)) })
	var failures []tasks.Failure
	for _, f := range failed[:min(len(failed), maxFailuresShown)] {
		failures = append(failures, f.Failure)
	}
	return failures
}

func locateFailure(source Source, s span.Span, part description, reason string) tasks.Failure {
	f := tasks.Failure{First: cmp.Or(s.Note.First, part.First), Last: cmp.Or(s.Note.Last, part.Last), Reason: reason}
	switch {
	case source == Generated:
		f.First, f.Last = tasks.Place{N: s.From + 1, Line: s.From + 1}, tasks.Place{N: s.To, Line: s.To}
	case source == Uploaded:
	case s.Size != span.Unbounded:
		f.Reason = fmt.Sprintf("bytes %d to %d: %s", s.From, s.To, reason)
	case s.To != span.Unbounded:
		f.Reason = fmt.Sprintf("its words %d to %d: %s", s.From+1, s.To, reason)
	default:
		f.Reason = fmt.Sprintf("from its word %d on: %s", s.From+1, reason)
	}
	return f
}
