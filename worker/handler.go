package worker

import (
	"context"
	"errors"
	"time"

	"github.com/hibiken/asynq"

	"hydraq/core"
	"hydraq/internal/store"
	"hydraq/tasks"
)

// An outcome is what came of one ticket. It labels a metric.
type outcome string

const (
	committed  outcome = "committed"
	skipped    outcome = "skipped"     // the chunk was not waiting, or could not be taken
	withdrawn  outcome = "withdrawn"   // the job ended, or the chunk went to another worker
	handedBack outcome = "handed_back" // this worker is stopping, or was frozen or cut off
	failed     outcome = "failed"      // the chunk cannot be decided
)

// handler returns the handler of tickets, which gives up its chunks when working ends.
//
// It reports no error to asynq. Whatever goes wrong, the chunk stays uncommitted
// in the store, where the sweep finds it and counts its tries.
func (s *server) handler(working context.Context) asynq.HandlerFunc {
	return func(ctx context.Context, task *asynq.Task) error {
		ctx, cancel := context.WithCancelCause(ctx)
		defer cancel(nil)
		defer context.AfterFunc(working, func() { cancel(nil) })()
		ticket, err := tasks.ParseTicket(task.Payload())
		if err != nil || task.Type() != tasks.TypeDecide {
			s.problems.warn(ctx, "dropped a foreign task", "type", task.Type())
			return nil
		}
		a := &attempt{server: s, claim: s.store.NewClaim(ticket), cancel: cancel}
		result := a.conclude(ctx, a.run(ctx))
		s.metrics.chunks.WithLabelValues(string(result)).Inc()
		s.log.DebugContext(ctx, "chunk", "job", ticket.Job, "chunk", ticket.Chunk, "outcome", result)
		return nil
	}
}

var (
	errNotWaiting = errors.New("the chunk is not waiting")
	errNotHeld    = errors.New("the claim no longer holds its chunk")
	errFrozen     = errors.New("a word may have run out of time only because this worker was frozen")
)

// An undecidableError is a fault in a chunk itself, which every try would meet.
type undecidableError struct{ error }

// An attempt is the work on one ticket.
type attempt struct {
	server *server
	claim  *store.Claim
	cancel context.CancelCauseFunc
}

func (a *attempt) run(ctx context.Context) error {
	s := a.server
	if err := s.cores.Acquire(ctx, 1); err != nil {
		return err
	}
	cores := int64(1)
	defer func() { s.cores.Release(cores) }()
	work, err := a.take(ctx)
	if err != nil {
		return err
	}
	defer s.claims.add(a.claim, a.cancel)()
	if work.Suspect {
		s.cores.Release(cores)
		cores = 0
		if err := s.cores.Acquire(ctx, int64(s.config.Concurrency)); err != nil {
			return err
		}
		cores = int64(s.config.Concurrency)
		if err := whileHeld(ctx, a.claim.RunAlone); err != nil {
			return err
		}
		s.log.InfoContext(ctx, "deciding a suspect chunk alone", "job", a.claim.Job, "chunk", a.claim.Chunk)
	}
	return a.decideAndCommit(ctx, work)
}

func (a *attempt) take(ctx context.Context) (work *store.Work, err error) {
	// Over a link too slow for the chunk, no try would ever succeed.
	err = store.Persist(ctx, store.LeaseTime, func() (err error) {
		work, err = a.claim.Take(ctx)
		return err
	})
	switch {
	case errors.Is(err, store.ErrDamaged):
		return nil, undecidableError{err}
	case errors.Is(err, store.ErrNoSuchJob), err == nil && work == nil:
		return nil, errNotWaiting
	}
	return work, err
}

func (a *attempt) decideAndCommit(ctx context.Context, work *store.Work) error {
	s := a.server
	d := <-s.desks
	defer func() { s.desks <- d }()
	start, freezes := time.Now(), s.pulse.feel()
	results, tally, err := d.decide(ctx, work, s.newDecider)
	if err != nil {
		return undecidableError{err}
	}
	if tally.Counts[core.Undecided] > 0 && s.pulse.feel() != freezes {
		return errFrozen
	}
	s.metrics.chunkSeconds.Observe(time.Since(start).Seconds())
	err = whileHeld(ctx, func(ctx context.Context) (bool, error) { return a.claim.Commit(ctx, results, tally) })
	if err != nil {
		return err
	}
	s.chunks.Add(1)
	s.words.Add(tally.Total())
	s.metrics.count(tally)
	return nil
}

// conclude tells the store of an attempt that ended in err, if it needs to know.
func (a *attempt) conclude(ctx context.Context, err error) outcome {
	s := a.server
	_, undecidable := errors.AsType[undecidableError](err)
	switch {
	case err == nil:
		return committed
	case errors.Is(err, errNotWaiting):
		return skipped
	case errors.Is(err, errNotHeld), errors.Is(context.Cause(ctx), errNotHeld):
		return withdrawn
	case undecidable && ctx.Err() == nil:
		s.problems.warn(ctx, "gave up a chunk", "job", a.claim.Job, "chunk", a.claim.Chunk, "error", err)
		// If this fails too, the lease runs out and the sweep counts a try.
		_ = whileHeld(ctx, func(ctx context.Context) (bool, error) { return a.claim.Fail(ctx, err.Error()) })
		return failed
	case ctx.Err() == nil:
		s.problems.warn(ctx, "left a chunk undone", "job", a.claim.Job, "chunk", a.claim.Chunk, "error", err)
	}
	ctx, cancel := farewell(ctx)
	defer cancel()
	if held, _ := a.claim.HandBack(ctx); !held { // or else the lease runs out
		return skipped
	}
	return handedBack
}

// whileHeld takes a step with a claim, waiting for Redis if it must.
func whileHeld(ctx context.Context, step func(context.Context) (held bool, err error)) error {
	return store.Persist(ctx, 0, func() error { return checkHeld(step(ctx)) })
}

func checkHeld(held bool, err error) error {
	if errors.Is(err, store.ErrNoSuchJob) || err == nil && !held {
		return errNotHeld
	}
	return err
}

// A desk keeps the buffers of one core from chunk to chunk.
type desk struct {
	chunk   tasks.Chunk
	options core.Options
	decider *chunkDecider
}

// decide returns the stored form of work's results.
func (d *desk) decide(ctx context.Context, work *store.Work, newDecider func(core.Options) *chunkDecider) ([]byte, tasks.Tally, error) {
	var tally tasks.Tally
	defer d.chunk.Reset(0)
	if d.decider == nil || d.options != work.Options {
		d.options, d.decider = work.Options, newDecider(work.Options)
	}
	if err := d.chunk.DecodeEntries(work.Input); err != nil {
		return nil, tally, err
	}
	if err := d.decider.decide(ctx, &d.chunk); err != nil {
		return nil, tally, err
	}
	tally.Add(d.chunk.Results)
	return d.chunk.AppendResults(nil), tally, nil
}
