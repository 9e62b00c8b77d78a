package core

import (
	"context"
	"time"

	"hydraq/core/internal/hydra"
	"hydraq/core/internal/tower"
	"hydraq/core/word"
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

func (e *towerEngine) decide(ctx context.Context, kind Kind, w word.Word) (Result, error) {
	e.ctx, e.deadline = ctx, time.Time{}
	if len(w) >= longWordLetters {
		defer func() { e.solver = tower.Solver{Interrupt: e.interrupt} }() // lets go of its buffers
	}
	if kind == KindWord {
		trivial, err := e.solver.Trivial(w)
		return wordResult(trivial), err
	}
	alphabet, _ := kind.Alphabet()
	n, ok, err := e.solver.Value(&word.Term{Alphabet: alphabet, Word: w})
	if !ok || err != nil {
		return numberlessResult(kind), err
	}
	return numberResult(kind, n.Sign(), n.Text(e.digits)), nil
}
