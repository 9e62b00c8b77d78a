package worker

import (
	"context"
	"errors"
	"io"
	"sync"
	"time"

	"hydraq/core"
	"hydraq/internal/job/interval"
	"hydraq/internal/job/outage"
	"hydraq/internal/job/source"
	"hydraq/internal/job/span"
)

const (
	// overtime is the most that a span should take. The store aims at a slice, and is often a little off.
	overtime = span.Slice * 5 / 4
	// tick is how often a run looks at the clock.
	tick = span.Slice / 8
	// slowTicks is how many whole ticks a word must have been in hand to be slow.
	slowTicks = 2
)

// A run decides the words of a span. One goroutine decides them, and another watches the
// clock, so that the span can be shared even while a word is in the solver.
type run struct {
	*attempt
	workspace *workspace
	words     *source.Words
	turn      turn

	// mu is held by the deciding goroutine, except while it is in the solver.
	mu     sync.Mutex
	span   span.Span // what the claim holds now
	ledger ledger
	// at is the place after the last finished word, and ahead that after the word in hand.
	at, ahead source.Mark
	begun     int64 // words that were given to the solver
	overdue   bool  // the rest is to be shared after the word in hand
	isolated  bool  // the span ends with the word in hand
	kept      bool  // a commit has kept words, and Redis has not been asked since whether it has room
	// over is set once nothing more may be committed: the span is given up, or a
	// commit has failed, and so it is not known what the claim holds.
	over bool
	err  error // of that commit
}

func newRun(a *attempt, w *workspace, words *source.Words, timeToOpen time.Duration) *run {
	return &run{
		attempt: a, workspace: w, words: words, turn: turn{began: time.Now(), timeToReach: timeToOpen, ownTickets: a.work.Ticketed},
		span: words.Span, at: words.Start, ahead: words.Start,
		ledger: newLedger(words, &w.sheet, a.work.Keep),
	}
}

// finish decides and commits the words. If it returns nil, the claim holds nothing any more.
func (r *run) finish(ctx context.Context) error {
	done := make(chan struct{})
	var watching sync.WaitGroup
	defer watching.Wait()
	defer close(done)
	watching.Go(func() { r.watch(ctx, done) })

	r.mu.Lock()
	defer r.mu.Unlock()
	err := r.decideWords(ctx)
	if err != nil && !r.over {
		err = r.salvage(ctx, err)
	}
	r.over = true
	return err
}

func (r *run) decideWords(ctx context.Context) error {
	var word source.Word
	var result core.Result
	for !r.over {
		if r.kept {
			r.awaitRoom(ctx)
		}
		switch err := r.words.Next(&word, &r.ahead); {
		case errors.Is(err, io.EOF):
			r.at = r.ahead
			r.commitAll(ctx)
			return r.err
		case err != nil:
			return undecidableError{err}
		}
		r.begun++
		r.mu.Unlock()
		err := r.workspace.decideWord(ctx, &word, &result)
		r.mu.Lock()
		if r.over {
			break
		}
		if err != nil {
			return undecidableError{err}
		}
		r.ledger.add(&word, &result)
		r.at = r.ahead
		if r.isolated {
			r.commitAll(ctx)
		} else if (r.overdue || r.ledger.isFull()) && r.canCutAt(r.at) {
			r.shareRest(ctx)
		}
	}
	return r.err
}

// awaitRoom waits while Redis is full. A full Redis takes the commits of spans that are in
// hand, and lets no other begin. But kept words are always in hand, and would fill it without end.
func (r *run) awaitRoom(ctx context.Context) {
	r.kept = false
	for errors.Is(r.store.CheckWritable(ctx, r.work.Job.ID), outage.ErrFull) && !r.isStopping() {
		r.problems.warn(ctx, "Redis is full, so the rest of a file must wait", "job", r.work.Job.ID)
		began := time.Now()
		if outage.Sleep(ctx, interval.Look) != nil {
			return
		}
		r.ledger.began = r.ledger.began.Add(time.Since(began)) // the wait is no part of the pace
	}
}

// canCutAt reports whether the span can be cut at mark, with something left after it.
func (r *run) canCutAt(mark source.Mark) bool { return mark.At < r.span.To && r.words.CanCutAt(mark) }

// isOverdue reports whether the span will take more than overtime, if it has taken so long
// and got on by so many positions in the last tick. Waiting until it has would leave other
// cores idle. But one tick is a poor guide, so only two thirds of the forecast count.
func (r *run) isOverdue(taken time.Duration, progress int64) bool {
	var forecast float64
	if progress > 0 && r.words.Detour == nil { // words that must be read in order have no end in sight
		forecast = float64(tick) * float64(r.span.To-r.at.At) / float64(progress)
	}
	return float64(taken)+forecast*2/3 >= float64(overtime)
}

// watch looks for the reasons to share the span, so that the deciding goroutine need read no clock.
func (r *run) watch(ctx context.Context, done <-chan struct{}) {
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	lastBegun, lastAt, ticksInHand := int64(0), r.words.Start.At, 0
	for stopping := r.stopping; ; {
		select {
		case <-done:
			return
		case <-stopping:
			stopping = nil
		case <-ticker.C:
			ticksInHand++
		}
		r.mu.Lock()
		if r.begun != lastBegun {
			lastBegun, ticksInHand = r.begun, 0
		}
		r.overdue = r.overdue || r.isStopping() || r.isOverdue(time.Since(r.ledger.began), r.at.At-lastAt)
		lastAt = r.at.At
		if ticksInHand >= slowTicks && r.begun > 0 && !r.over && !r.isolated {
			r.isolateSlowWord(ctx, time.Duration(ticksInHand)*tick)
		}
		r.mu.Unlock()
	}
}
