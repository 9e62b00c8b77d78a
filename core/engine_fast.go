package core

import (
	"context"
	"strconv"
	"time"

	"hydraq/core/internal/hydra"
	"hydraq/core/word"
)

type fastEngine struct {
	solver hydra.Solver
	limit  time.Duration
}

func (e *fastEngine) decide(ctx context.Context, kind Kind, w word.Word) (Result, error) {
	e.solver.Start(ctx, e.limit)
	if kind == KindWord {
		trivial, err := e.solver.Trivial(w)
		return wordResult(trivial), err
	}
	n, ok, err := e.number(kind, w)
	if !ok || err != nil {
		return numberlessResult(kind), err
	}
	return numberResult(kind, n.Sign(), decimal(n)), nil
}

// number returns the integer that goes with w, if it has one.
func (e *fastEngine) number(kind Kind, w word.Word) (n hydra.Number, ok bool, err error) {
	switch kind {
	case KindMember:
		return e.solver.Coset(w)
	case KindAckermann:
		return e.solver.Evaluate(word.Ackermann, w, nil)
	case KindPsi:
		return e.solver.Evaluate(word.Psi, w, nil)
	default:
		n, err = e.solver.Battle(w)
		return n, true, err
	}
}

func decimal(n hydra.Number) string {
	if small, ok := n.Int64(); ok {
		return strconv.FormatInt(small, 10)
	}
	return formatValue(n.Sign(), n.Big(valueBound))
}
