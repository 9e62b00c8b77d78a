// Package core decides the word problem of the hydra groups Γ_k, membership of
// their subgroups H_k, and the signs and order of the compressed integers that
// both need.
//
// With θ(a_1) = a_1 and θ(a_i) = a_i a_(i-1), the groups are
//
//	G_k = ⟨a_1, …, a_k, t | t⁻¹ a_i t = θ(a_i)⟩
//	H_k = ⟨a_1 t, …, a_k t⟩
//	Γ_k = ⟨G_k, p | p commutes with H_k⟩
//
// [Decide] answers for one word, and a [Decider] for many. [Explain] says why.
package core

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"hydraq/core/internal/hydra"
	"hydraq/core/internal/proved"
	"hydraq/core/paper"
	"hydraq/core/word"
)

// Decide answers the question of the given kind about a word.
//
// A word that cannot be read, or decided within the limits, still has a result.
// The error is for wrong options, an unknown kind, or the end of ctx.
func Decide(ctx context.Context, kind Kind, text string, options Options) (Result, error) {
	d, err := NewDecider(options)
	if err != nil {
		return Result{}, err
	}
	return d.Decide(ctx, kind, []byte(text))
}

// A Decider decides words one after another, and reuses its buffers from each
// to the next. It is not safe for concurrent use.
type Decider struct {
	options Options
	parser  *word.Parser
	letters letterSet
	// lastKind spares nearly every word a search of the table of kinds.
	lastKind *kindSpec
	// fast is called directly, since a call through the interface would move
	// every question and result to the heap.
	fast fastEngine
	// other is nil if the fast engine works alone.
	other     engine
	otherSpec *engineSpec
}

// NewDecider returns a Decider with the given options.
func NewDecider(options Options) (*Decider, error) {
	parser, err := options.parser()
	if err != nil {
		return nil, err
	}
	limits := limits{time: cmp.Or(options.TimeLimit, DefaultTimeLimit), digits: cmp.Or(options.Digits, DefaultDigits), rank: options.Rank}
	d := &Decider{options: options, parser: parser, fast: fastEngine{limits: limits, exact: options.Exact}}
	if name, ok := options.otherEngine(); ok {
		d.otherSpec = name.spec()
		d.other = d.otherSpec.create(limits)
	}
	return d, nil
}

// Decide is the function [Decide] with d's options. It does not keep text.
func (d *Decider) Decide(ctx context.Context, kind Kind, text []byte) (result Result, err error) {
	var q question
	if q.kind = d.lastKind; q.kind == nil || q.kind.name != kind {
		if q.kind, err = kind.spec(); err != nil {
			return Result{}, err
		}
		d.lastKind = q.kind
	}
	switch err = d.parse(ctx, &q, text); {
	case err == nil:
		err = d.decide(ctx, &q, &result)
	case mayBeChain(q.kind.name, text):
		result, _, err = d.decideChain(ctx, text)
	}
	if err != nil {
		return d.noAnswer(err)
	}
	return result, nil
}

// noAnswer turns an error that is the word's own into a result, and passes on any other.
func (d *Decider) noAnswer(err error) (Result, error) {
	if syntax, ok := errors.AsType[*word.SyntaxError](err); ok {
		return Result{Verdict: Error, Reason: syntax.Error(), Column: syntax.Column}, nil
	}
	switch {
	case errors.Is(err, hydra.ErrTimeLimit):
		return Result{Verdict: Undecided, Reason: fmt.Sprintf("out of time after %v; see --time-limit", d.fast.time)}, nil
	case errors.Is(err, hydra.ErrOverflow), errors.Is(err, hydra.ErrNormalFormTooLong),
		errors.Is(err, hydra.ErrTooClose), errors.Is(err, errWitnessTooLong),
		errors.Is(err, paper.ErrTooLarge), errors.Is(err, errNoMethod),
		errors.Is(err, proved.ErrTooDeep), errors.Is(err, proved.ErrTooHungry):
		return Result{Verdict: Undecided, Reason: err.Error()}, nil
	}
	return Result{}, err
}
