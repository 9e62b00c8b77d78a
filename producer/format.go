package producer

import (
	"context"
	"errors"
	"slices"

	"hydraq/internal/job/released"
	"hydraq/internal/job/store"
	"hydraq/internal/words/corpus"
	"hydraq/tasks"
)

// Files in place are left to released workers only if they were read through, and
// nothing new was found. These bound the bytes that a submitter reads to find out.
const (
	usualReadThrough = 16 << 20 // takes a moment
	mixedReadThrough = 1 << 30  // takes seconds, and is worth them while a released worker runs
)

// findBegun returns the job of that ID, or an empty snapshot if there is none.
func (c *Client) findBegun(ctx context.Context, id string) (*store.Snapshot, error) {
	if id == "" {
		return new(store.Snapshot), nil
	}
	job, err := patiently(ctx, c, func(ctx context.Context) (*store.Snapshot, error) { return c.store.Inspect(ctx, id) })
	if errors.Is(err, ErrNoSuchJob) {
		return new(store.Snapshot), nil
	}
	return job, err
}

// readAsReleased has a source of files read them as a program of store format 2 did. That is
// for a job that such a program began, since its parts are compared with the stored ones.
func readAsReleased(words Source) {
	switch words := words.(type) {
	case *Files:
		words.reader.ReadAsReleased()
	case *corpus.Reader:
		words.ReadAsReleased()
	}
}

// needsNewWorkers reports whether some file in place may be beyond released workers.
func (c *Client) needsNewWorkers(ctx context.Context, request *Request, files *Shared) (bool, error) {
	judge, err := released.NewJudge(request.Options)
	if err != nil {
		return false, err
	}
	budget := int64(usualReadThrough)
	workers, _ := c.store.Workers(ctx) // the submitter's next call meets any fault
	if slices.ContainsFunc(workers, func(w tasks.WorkerInfo) bool { return 1 < w.Format && w.Format < store.Format }) {
		budget = mixedReadThrough
	}
	if files.bytes > budget {
		return true, nil
	}
	for _, shared := range files.files.All() {
		if ctx.Err() != nil || !shared.File.SuitsReleasedWorkers(ctx, files.corpusDir, judge, &budget) {
			return true, ctx.Err()
		}
	}
	return false, nil
}
