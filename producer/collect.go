package producer

import (
	"context"
	"fmt"
	"time"

	"golang.org/x/sync/errgroup"

	"hydraq/internal/store"
	"hydraq/tasks"
)

// CollectOptions says how a job is collected.
type CollectOptions struct {
	Wait  bool // go on until the job has stopped
	Brief bool // leave each entry's Word empty, which is faster
}

// Collect calls emit with the job's decided chunks, in input order; emit must not
// keep them. It passes over the chunks that have no results when it ends, so the
// records are all there only if the job's [Job.Status] is then [tasks.Done].
// emit and [Job.OnProgress] may be called at the same time.
func (j *Job) Collect(ctx context.Context, options CollectOptions, emit func(*tasks.Chunk) error) error {
	c := &collection{job: j, options: options, decoded: make(chan *tasks.Chunk)}
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error {
		defer close(c.decoded)
		return c.run(ctx)
	})
	group.Go(func() error {
		for chunk := range c.decoded {
			if err := emit(chunk); err != nil {
				return err
			}
		}
		return nil
	})
	return group.Wait()
}

// A collection fetches and decodes the next chunk while the last is being emitted.
type collection struct {
	job     *Job
	options CollectOptions
	next    int64 // the index of the chunk to read
	words   int64 // passed on so far

	decoded chan *tasks.Chunk
	buffers [2]tasks.Chunk // once one is received, the other is free again
	turn    int
}

func (c *collection) run(ctx context.Context) error {
	if c.options.Wait {
		if err := c.follow(ctx); err != nil {
			return err
		}
	}
	for advanced := true; advanced && c.next < c.job.snapshot.Chunks; {
		var err error
		if advanced, err = c.read(ctx, true); err != nil {
			return err
		}
	}
	if status := c.job.Status(); status.State == tasks.Done && c.words != status.Total {
		return fmt.Errorf("job %q: %w: it is done, but only %d of its %d records are there",
			status.ID, store.ErrDamaged, c.words, status.Total)
	}
	return nil
}

// follow reads chunks as they are committed, until the job stops.
func (c *collection) follow(ctx context.Context) error {
	for pause := firstPause; !c.job.Status().State.Stopped(); {
		advanced, err := c.read(ctx, false)
		switch {
		case err != nil:
		case !advanced:
			err = c.job.poll(ctx, pause)
			pause = c.job.nextPause(pause)
		case time.Since(c.job.polled) > maxPause:
			err, pause = c.job.poll(ctx, 0), firstPause
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (c *collection) read(ctx context.Context, skipGaps bool) (advanced bool, err error) {
	patience := outagePatience
	if c.options.Wait {
		patience = 0
	}
	var chunks []store.Decided
	from := c.next
	err = c.job.persist(ctx, patience, func() (err error) {
		chunks, c.next, err = c.job.client.store.Read(ctx, c.job.snapshot.Job, from, skipGaps)
		return err
	})
	for i := 0; i < len(chunks) && err == nil; i++ {
		err = c.pass(ctx, chunks[i])
	}
	return c.next > from, err
}

func (c *collection) pass(ctx context.Context, stored store.Decided) error {
	c.turn = 1 - c.turn
	chunk := &c.buffers[c.turn]
	decode := chunk.DecodeEntries
	if c.options.Brief {
		decode = chunk.DecodeLabels
	}
	err := decode(stored.Input)
	if err == nil {
		err = chunk.DecodeResults(stored.Results)
	}
	if err != nil {
		return fmt.Errorf("job %q, after %d records: %w", c.job.Status().ID, c.words, err)
	}
	c.words += int64(len(chunk.Entries))
	select {
	case c.decoded <- chunk:
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}
