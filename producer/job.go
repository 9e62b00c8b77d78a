package producer

import (
	"context"
	"errors"
	"time"

	"hydraq/internal/store"
	"hydraq/tasks"
)

// Polls start fast, so that a small job is seen to end at once, and then slow down.
// They speed up again when the end seems near, which may be wrong for a long time.
const (
	firstPause = 2 * time.Millisecond
	endPause   = 15 * time.Millisecond
	maxPause   = 100 * time.Millisecond
)

// A Job follows one job. If that is deleted, it does not follow another of the
// same ID. It is not safe for concurrent use.
type Job struct {
	// OnProgress, if not nil, is called several times a second while the job is
	// waited for, with the number of live workers.
	OnProgress func(status *tasks.Status, workers int)

	client   *Client
	snapshot *store.Snapshot
	polled   time.Time

	contact   store.Contact
	sawOutage bool

	workers int
	counted time.Time
}

// Job finds the job id.
func (c *Client) Job(ctx context.Context, id string) (*Job, error) {
	snapshot, err := c.store.Inspect(ctx, id)
	if err != nil {
		return nil, err
	}
	return &Job{client: c, snapshot: snapshot, polled: time.Now()}, nil
}

// Status returns the job's status as it was last seen.
func (j *Job) Status() *tasks.Status { return &j.snapshot.Status }

// Wait returns when the job has stopped, for better or worse. It waits through
// any outage of Redis.
func (j *Job) Wait(ctx context.Context) error {
	for pause := firstPause; !j.Status().State.Stopped(); pause = j.nextPause(pause) {
		if err := j.poll(ctx, pause); err != nil {
			return err
		}
	}
	return nil
}

func (j *Job) nextPause(last time.Duration) time.Duration {
	limit := maxPause
	if left, known := j.Status().TimeLeft(); known && left < 2*maxPause {
		limit = endPause
	}
	return min(last+last/4, limit)
}

// poll reports progress, pauses, and looks at the job again.
func (j *Job) poll(ctx context.Context, pause time.Duration) error {
	j.report(ctx)
	if err := store.Sleep(ctx, pause); err != nil {
		return err
	}
	return j.persist(ctx, 0, func() error {
		snapshot, err := j.client.store.Reinspect(ctx, j.snapshot.Job)
		if err != nil {
			return err
		}
		j.snapshot, j.polled = snapshot, time.Now()
		// The submitter was cut off too, and may yet renew its lease.
		if snapshot.State == tasks.Interrupted && j.sawOutage && !j.contact.Steady() {
			snapshot.State = tasks.Submitting
		}
		return nil
	})
}

func (j *Job) persist(ctx context.Context, patience time.Duration, try func() error) error {
	return j.client.persist(ctx, patience, func() error {
		err := try()
		j.contact.Note(err)
		j.sawOutage = j.sawOutage || errors.Is(err, store.ErrUnavailable)
		return err
	})
}

func (j *Job) report(ctx context.Context) {
	if time.Since(j.counted) >= store.BeatInterval {
		j.counted = time.Now()
		// Neither call is needed, and the poll that follows meets any outage.
		if workers, err := j.client.store.Workers(ctx); err == nil {
			j.workers = len(workers)
			_ = j.client.store.Watch(ctx, j.snapshot.ID) // in case Redis has lost the list of jobs to sweep
		}
	}
	if j.OnProgress != nil {
		j.OnProgress(j.Status(), j.workers)
	}
}
