package worker

import (
	"context"
	"errors"
	"time"

	"hydraq/internal/job/codec"
	"hydraq/internal/job/interval"
	"hydraq/internal/job/outage"
	"hydraq/internal/job/queue"
	"hydraq/internal/job/source"
	"hydraq/internal/job/store"
	"hydraq/internal/words/chunkbuf"
)

// An attempt is the work on one ticket: it takes the ticket's span, fetches its words and decides them.
type attempt struct {
	*server
	lease     *lease
	work      *store.Work // nil until the span is taken
	coresHeld int64
}

var errNotWaiting = errors.New("the span is not waiting")

// An undecidableError is a fault in a span itself, which every try would meet.
type undecidableError struct{ error }

func (e undecidableError) Unwrap() error { return e.error }

// handle works on a ticket until it is done or ctx ends. It needs to return no error:
// a span that is not committed stays in the store, where the sweep finds it.
func (s *server) handle(ctx context.Context, ticket queue.Ticket) {
	s.tickets.Add(1)
	defer s.tickets.Add(-1)
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	a := &attempt{server: s, lease: &lease{claim: s.store.NewClaim(ticket), stop: stop}}
	result := a.conclude(ctx, a.run(ctx))
	s.metrics.chunks.WithLabelValues(string(result)).Inc()
	s.log.DebugContext(ctx, "chunk", "job", ticket.Job, "chunk", ticket.Span, "outcome", result)
}

func (a *attempt) run(ctx context.Context) (err error) {
	defer func() { a.cores.Release(a.coresHeld) }()
	if err := a.holdCores(ctx, 1); err != nil {
		return err
	}
	if err := a.take(ctx); err != nil {
		return err
	}
	// The lease is renewed from here on, however long the words take to come.
	defer a.leases.add(a.lease)()
	defer func() {
		// An attempt keeps the worker from being idle even if it fails, unless the span is left to other workers.
		if !errors.Is(err, source.ErrUnreadable) && !errors.Is(err, source.ErrChanged) && !errors.Is(err, codec.ErrUnknown) {
			a.idleness.noteWork()
		}
	}()
	if a.work.Suspect {
		if err := a.goAlone(ctx); err != nil {
			return err
		}
	}
	w := <-a.workspaces
	defer func() {
		w.input = chunkbuf.Reuse(w.input)
		a.workspaces <- w
	}()
	input, err := a.fetch(ctx, w)
	if err != nil {
		return err
	}
	return a.decide(ctx, w, input)
}

// holdCores waits until the attempt holds so many cores. It first gives up those that it
// has, or two attempts could wait for each other.
func (a *attempt) holdCores(ctx context.Context, count int64) error {
	a.cores.Release(a.coresHeld)
	a.coresHeld = 0
	if err := a.cores.Acquire(ctx, count); err != nil {
		return err
	}
	a.coresHeld = count
	return nil
}

func (a *attempt) take(ctx context.Context) error {
	err := outage.Retry(ctx, interval.Lease, func() (err error) {
		a.work, err = a.lease.claim.Take(ctx)
		return err
	})
	a.lease.taken = time.Now()
	if errors.Is(err, store.ErrNotHeld) {
		return errNotWaiting
	}
	return err
}

// goAlone waits until no other span runs in this worker, so that a crash can be blamed on this
// one. It comes before the words are fetched, since fetching may be what kills a worker.
func (a *attempt) goAlone(ctx context.Context) error {
	if err := a.holdCores(ctx, int64(a.config.Concurrency)); err != nil {
		return err
	}
	if err := outage.Retry(ctx, outage.Forever, func() error { return a.lease.claim.RunAlone(ctx) }); err != nil {
		return err
	}
	a.log.InfoContext(ctx, "deciding a suspect chunk alone", "job", a.work.Job.ID, "chunk", a.work.Span.Name())
	return nil
}

// fetch returns the input of the span's part. If the connection keeps breaking, it gives up, so that another worker can try.
func (a *attempt) fetch(ctx context.Context, w *workspace) (input []byte, err error) {
	if a.work.Input != nil {
		return a.work.Input, nil
	}
	err = outage.Retry(ctx, interval.Lease, func() (err error) {
		input, err = a.download(ctx, w)
		return err
	})
	if errors.Is(err, store.ErrDamaged) {
		return nil, undecidableError{err}
	}
	return input, err
}

// download returns as soon as ctx ends, which a read from Redis does not. Over a slow link the
// read could outlast the worker's grace, and the worker would exit without handing its span back.
func (a *attempt) download(ctx context.Context, w *workspace) ([]byte, error) {
	w.input = chunkbuf.Grow(w.input[:0], a.work.InputBytes)
	input, done := w.input[:a.work.InputBytes], make(chan error, 1)
	go func() { done <- a.store.ReadInput(ctx, a.work.Job.ID, a.work.Span.Part, input) }()
	select {
	case err := <-done:
		return input, err
	case <-ctx.Done():
		w.input = nil // the read may still fill it
		return nil, context.Cause(ctx)
	}
}

// commit stores c, and returns the number of the job's tickets that are in the queue.
// It waits for Redis for as long as ctx lasts.
func (a *attempt) commit(ctx context.Context, c *store.Commit) (ticketed int64, err error) {
	c.Cores = a.config.Concurrency
	// If every core is busy, asynq looks at the queue as soon as this one is free, and need not be woken.
	c.Returning = c.Keep == nil && a.tickets.Load() == int64(a.config.Concurrency) && !a.isStopping()
	a.lease.ending.Store(c.Keep == nil)
	err = outage.Retry(ctx, outage.Forever, func() (err error) {
		ticketed, err = a.lease.claim.Commit(ctx, c)
		return err
	})
	if err != nil {
		return 0, err
	}
	a.idleness.noteCommit(a.work.Job)
	if len(c.Records) > 0 {
		a.chunks.Add(1)
		a.words.Add(c.Tally.Total())
		a.metrics.count(c.Tally)
		a.metrics.chunkSeconds.Observe(c.Took.Seconds())
	}
	return ticketed, nil
}
