package core

import (
	"context"
	"errors"
	"time"

	"hydraq/core/internal/hydra"
	"hydraq/core/paper"
	"hydraq/core/word"
)

type paperEngine struct {
	solver paper.Solver
	limit  time.Duration
}

func (e *paperEngine) decide(ctx context.Context, kind Kind, w word.Word) (Result, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, e.limit, hydra.ErrTimeLimit)
	defer cancel()
	result, err := e.run(ctx, kind, w)
	if cause := context.Cause(ctx); err != nil && errors.Is(cause, hydra.ErrTimeLimit) {
		err = cause // our own deadline, not the caller's
	}
	return result, err
}

func (e *paperEngine) run(ctx context.Context, kind Kind, w word.Word) (Result, error) {
	if kind == KindWord {
		trivial, err := e.solver.Trivial(ctx, w)
		return wordResult(trivial), err
	}
	n, ok, err := e.number(ctx, kind, w)
	if !ok || err != nil {
		return numberlessResult(kind), err
	}
	return numberResult(kind, n.Sign, formatValue(n.Sign, n.Exact)), nil
}

// number returns the integer that goes with w, if it has one.
func (e *paperEngine) number(ctx context.Context, kind Kind, w word.Word) (n paper.Number, ok bool, err error) {
	switch kind {
	case KindMember:
		return e.solver.Member(ctx, w)
	case KindAckermann:
		return e.solver.Ackermann(ctx, w)
	case KindPsi:
		return e.solver.Psi(ctx, w)
	default:
		n, err = e.solver.Battle(ctx, w)
		return n, true, err
	}
}
