package store

import (
	"context"
	"errors"

	"github.com/redis/go-redis/v9"

	"hydraq/tasks"
)

var (
	findScript   = jobScript("find")
	cancelScript = jobScript("control", "cancel")
	pauseScript  = jobScript("control", "pause")
	resumeScript = jobScript("control", "resume")
	retryScript  = jobScript("control", "retry")
	deleteScript = jobScript("control", "delete")
)

// Find returns the job that has an ID now.
func (s *Store) Find(ctx context.Context, id string) (Job, error) {
	r, err := s.run(ctx, findScript, id)
	return r.job(id), err
}

// Cancel ends a job, and returns its state: cancelled, unless it had ended already.
func (s *Store) Cancel(ctx context.Context, job Job) (tasks.State, error) {
	r, err := s.run(ctx, cancelScript, job.ID, job.token)
	return tasks.State(r.text("state")), err
}

// Pause holds a job, and returns its state: paused, unless it has ended.
func (s *Store) Pause(ctx context.Context, job Job) (tasks.State, error) {
	r, err := s.run(ctx, pauseScript, job.ID, job.token)
	return tasks.State(r.text("state")), err
}

// Resume lets a paused job go on, and returns its state.
func (s *Store) Resume(ctx context.Context, job Job) (tasks.State, error) {
	r, err := s.revive(ctx, resumeScript, job)
	return tasks.State(r.text("state")), err
}

// Retry gives the failed spans of a job new tries, and counts them. A repeat with the same nonce changes nothing.
func (s *Store) Retry(ctx context.Context, job Job, nonce string) (int64, error) {
	for {
		if r, err := s.revive(ctx, retryScript, job, nonce); err != nil || !r.has("more") {
			return r.number("count"), err
		}
	}
}

// revive runs a script that may give work to a job at rest.
func (s *Store) revive(ctx context.Context, script script, job Job, args ...any) (r reply, err error) {
	err = s.waking(ctx, job, func() (_ int, err error) {
		r, err = s.run(ctx, script, job.ID, append([]any{job.token}, args...)...)
		return int(r.number("format")), err
	})
	if err == nil {
		_ = s.sendTickets(ctx, job.ID, r, 0) // or else the sweep sends others
	}
	return r, err
}

// Delete removes every key of a job, unless it is gone already. Its tickets are
// dropped as workers meet them.
func (s *Store) Delete(ctx context.Context, job Job) error {
	hashes := []string{releasedIndex.watched, releasedIndex.listed, latestIndex.watched, latestIndex.listed, format1WatchedKey}
	pipe := s.redis.Pipeline()
	nonces := make([]*redis.StringCmd, len(hashes))
	for i, key := range hashes {
		nonces[i] = pipe.HGet(ctx, s.sharedKey(key), job.ID)
	}
	_, _ = pipe.Exec(ctx) // an index that is not cleared here is cleared by whoever next reads it
	if _, err := s.run(ctx, deleteScript, job.ID, job.token); err != nil && !errors.Is(err, ErrNoSuchJob) {
		return err
	}
	if _, err := s.Find(ctx, job.ID); errors.Is(err, ErrNoSuchJob) {
		for i, key := range hashes {
			_ = s.drop(ctx, key, job.ID, nonces[i].Val())
		}
	}
	return nil
}
