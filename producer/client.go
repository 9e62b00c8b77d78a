package producer

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"time"

	"github.com/redis/go-redis/v9"

	"hydraq/internal/store"
	"hydraq/tasks"
)

// The errors of a [Client] and a [Job] wrap these, where one fits.
var (
	// ErrNoSuchJob means that the job never was, has expired or was deleted.
	ErrNoSuchJob = store.ErrNoSuchJob
	// ErrCancelled means that the job was cancelled, and cannot be added to or retried.
	ErrCancelled = store.ErrCancelled
	// ErrConflict means that a job of that ID has other words or another spec.
	ErrConflict = store.ErrConflict
)

// outagePatience is how long a submission or a collection that is under way
// waits for Redis to come back. Waiting for a job has no such limit.
const outagePatience = 30 * time.Second

// A Client submits and manages the jobs of one namespace. It is safe for concurrent use.
type Client struct {
	store *store.Store
	log   *slog.Logger
}

// NewClient returns a client that logs outages of Redis to log. The caller closes rdb.
func NewClient(rdb redis.UniversalClient, namespace string, log *slog.Logger) (*Client, error) {
	s, err := store.New(rdb, namespace)
	if err != nil {
		return nil, err
	}
	return &Client{store: s, log: log}, nil
}

// persist is [store.Persist], with a line in the log at each end of an outage.
func (c *Client) persist(ctx context.Context, patience time.Duration, try func() error) error {
	const failuresInOutage = 2
	failures := 0
	return store.Persist(ctx, patience, func() error {
		err := try()
		if errors.Is(err, store.ErrUnavailable) {
			if failures++; failures == failuresInOutage {
				c.log.WarnContext(ctx, "waiting for Redis", "error", err)
			}
		} else if failures >= failuresInOutage && ctx.Err() == nil {
			c.log.InfoContext(ctx, "Redis is back")
		}
		return err
	})
}

// Jobs returns the status of every job, oldest first. If some jobs cannot be
// read, it returns the others and an error.
func (c *Client) Jobs(ctx context.Context) ([]tasks.Status, error) {
	ids, err := c.store.JobIDs(ctx)
	if err != nil {
		return nil, err
	}
	var jobs []tasks.Status
	var faults []error
	for _, id := range ids {
		switch snapshot, err := c.store.Inspect(ctx, id); {
		case err == nil:
			jobs = append(jobs, snapshot.Status)
		case errors.Is(err, store.ErrFormat), errors.Is(err, store.ErrDamaged):
			faults = append(faults, err)
		case !errors.Is(err, ErrNoSuchJob):
			return nil, err
		}
	}
	slices.SortStableFunc(jobs, func(a, b tasks.Status) int { return a.Created.Compare(b.Created) })
	return jobs, errors.Join(faults...)
}

// Workers returns the live workers, oldest first. One that was killed stays on
// the list for ten seconds.
func (c *Client) Workers(ctx context.Context) ([]tasks.WorkerInfo, error) {
	return c.store.Workers(ctx)
}

// Cancel ends a job and keeps the records that it has. It returns the job's
// state, which is [tasks.Cancelled] unless the job had ended already.
func (c *Client) Cancel(ctx context.Context, id string) (tasks.State, error) {
	return c.store.Cancel(ctx, id)
}

// Retry has workers run the failed chunks of a job again, and counts those chunks.
func (c *Client) Retry(ctx context.Context, id string) (int64, error) {
	return c.store.Retry(ctx, id)
}

// Delete removes a job, in whatever state, and its records.
func (c *Client) Delete(ctx context.Context, id string) error { return c.store.Delete(ctx, id) }
