package core

import (
	"context"
	"time"

	"hydraq/core/internal/hydra"
	"hydraq/core/internal/tower"
)

type towerEngine struct {
	solver tower.Solver
	limit  time.Duration
	digits int

	// For the word at hand. The deadline is set at the first interrupt, so that
	// a short word never reads the clock.
	ctx      context.Context
	deadline time.Time
}

func newTowerEngine(limit time.Duration, digits int) *towerEngine {
	e := &towerEngine{limit: limit, digits: digits}
	e.solver.Interrupt = e.interrupt
	return e
}

func (e *towerEngine) interrupt() error {
	if now := time.Now(); e.deadline.IsZero() {
		e.deadline = now.Add(e.limit)
	} else if now.After(e.deadline) {
		return hydra.ErrTimeLimit
	}
	return e.ctx.Err()
}

func (e *towerEngine) decide(ctx context.Context, q *question) (Result, error) {
	e.ctx, e.deadline = ctx, time.Time{}
	if q.letters() >= longWordLetters {
		defer func() { e.solver = tower.Solver{Interrupt: e.interrupt} }() // lets go of its buffers
	}
	switch q.kind {
	case KindWord:
		trivial, err := e.solver.Trivial(q.term.Word)
		return Result{Verdict: wordVerdict(trivial)}, err
	case KindCompare:
		order, leftOK, rightOK, err := e.solver.Compare(&q.term, &q.other)
		return comparisonResult(order, leftOK, rightOK), err
	}
	n, ok, err := e.solver.Value(&q.term)
	if !ok || err != nil {
		return Result{Verdict: numberlessVerdict(q.kind)}, err
	}
	return Result{Verdict: numberVerdict(q.kind, n.Sign()), Value: n.Text(e.digits)}, nil
}
