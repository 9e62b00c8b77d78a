// Package core decides the word problem of the hydra groups Γ_k, membership of
// their subgroups H_k, and the signs of the compressed integers that both need.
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
	fast    fastEngine
	paper   paperEngine
	tower   *towerEngine
	letters letterSet
}

// NewDecider returns a Decider with the given options.
func NewDecider(options Options) (*Decider, error) {
	parser, err := options.parser()
	if err != nil {
		return nil, err
	}
	limit := cmp.Or(options.TimeLimit, DefaultTimeLimit)
	return &Decider{
		options: options, parser: parser,
		fast: fastEngine{limit: limit}, paper: paperEngine{limit: limit}, tower: newTowerEngine(limit, 100),
	}, nil
}

// Decide is the function [Decide] with d's options. It does not keep text.
func (d *Decider) Decide(ctx context.Context, kind Kind, text []byte) (Result, error) {
	kind = cmp.Or(kind, KindWord)
	var result Result
	w, err := d.parse(ctx, kind, text)
	switch {
	case err == nil:
		result, err = d.decide(ctx, kind, w)
	case mayBeChain(kind, text):
		result, _, err = d.decideChain(ctx, text)
	}
	if err != nil {
		return d.noAnswer(err)
	}
	return result, nil
}

func (d *Decider) parse(ctx context.Context, kind Kind, text []byte) (word.Word, error) {
	alphabet, err := kind.Alphabet()
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	return d.parser.Parse(alphabet, text)
}

func (d *Decider) decide(ctx context.Context, kind Kind, w word.Word) (Result, error) {
	if !d.options.Verify && d.options.VerifyWith == "" {
		return d.ask(ctx, d.options.Engine, "--engine", kind, w)
	}
	result, err := d.fast.decide(ctx, kind, w)
	if err != nil {
		return result, err
	}
	engine := cmp.Or(d.options.VerifyWith, EnginePaper)
	second, err := d.ask(ctx, engine, "--verify-with", kind, w)
	return compare(result, second, engine), err
}

// ask returns what the engine that a flag has chosen makes of the word.
func (d *Decider) ask(ctx context.Context, engine Engine, flag string, kind Kind, w word.Word) (result Result, err error) {
	switch engine {
	case EnginePaper:
		result, err = d.paper.decide(ctx, kind, w)
	case EngineTower:
		result, err = d.tower.decide(ctx, kind, w)
	default:
		result, err = d.fast.decide(ctx, kind, w)
	}
	if err == nil {
		return result, nil
	}
	if result, err = d.noAnswer(err); err == nil && engine == EnginePaper {
		result.Reason += "; try " + flag + " tower"
	}
	return result, err
}

// compare joins the fast engine's answer and what a second engine made of the word.
func compare(fast, second Result, engine Engine) Result {
	switch {
	case second == fast:
		fast.Verified = true
	case second.Verdict == Undecided:
		fast.Reason = "not verified: " + second.Reason
	default:
		return Result{Verdict: Mismatch, Reason: fmt.Sprintf(
			"the fast engine says %s, the %s's says %s", fast.answer(), engine, second.answer())}
	}
	return fast
}

// noAnswer turns an error that is the word's own into a result, and passes on any other.
func (d *Decider) noAnswer(err error) (Result, error) {
	if syntax, ok := errors.AsType[*word.SyntaxError](err); ok {
		return Result{Verdict: Error, Reason: syntax.Error(), Column: syntax.Column}, nil
	}
	switch {
	case errors.Is(err, hydra.ErrTimeLimit):
		return Result{Verdict: Undecided, Reason: fmt.Sprintf("out of time after %v; see --time-limit", d.fast.limit)}, nil
	case errors.Is(err, hydra.ErrOverflow), errors.Is(err, paper.ErrTooLarge):
		return Result{Verdict: Undecided, Reason: err.Error()}, nil
	}
	return Result{}, err
}
