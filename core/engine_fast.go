package core

import (
	"context"
	"time"
	"weak"

	"hydraq/core/internal/hydra"
	"hydraq/core/word"
)

type fastEngine struct {
	limit time.Duration
	short hydra.Solver
	// long has the buffers of long words. They serve the next such word if it
	// comes soon, and otherwise go at the next garbage collection.
	long weak.Pointer[hydra.Solver]
}

const longWordLetters = 1 << 17

// start returns a solver that has begun the time allowed for w.
func (e *fastEngine) start(ctx context.Context, w word.Word) *hydra.Solver {
	solver := &e.short
	if len(w) >= longWordLetters {
		if solver = e.long.Value(); solver == nil {
			solver = new(hydra.Solver)
			e.long = weak.Make(solver)
		}
	}
	solver.Start(ctx, e.limit)
	return solver
}

func (e *fastEngine) decide(ctx context.Context, kind Kind, w word.Word) (Result, error) {
	solver := e.start(ctx, w)
	if kind == KindWord {
		trivial, err := solver.Trivial(w)
		return wordResult(trivial), err
	}
	n, ok, err := number(solver, kind, w)
	if !ok || err != nil {
		return numberlessResult(kind), err
	}
	return numberResult(kind, n.Sign(), decimal(n)), nil
}

// number returns the integer that goes with w, if it has one.
func number(solver *hydra.Solver, kind Kind, w word.Word) (n hydra.Number, ok bool, err error) {
	switch kind {
	case KindMember:
		return solver.Coset(w)
	case KindAckermann:
		return solver.Evaluate(word.Ackermann, w, nil)
	case KindPsi:
		return solver.Evaluate(word.Psi, w, nil)
	default:
		n, err = solver.Battle(w)
		return n, true, err
	}
}

func decimal(n hydra.Number) string {
	if small, ok := n.Int64(); ok {
		return formatSmall(small)
	}
	return formatValue(n.Sign(), n.Big(valueBound))
}
