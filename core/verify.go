package core

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"hydraq/core/word"
)

// decide fills in an empty result from the engines that the options ask for.
func (d *Decider) decide(ctx context.Context, q *question, result *Result) (err error) {
	if o := &d.options; !o.Verify && o.VerifyWith == "" && (o.Engine == "" || o.Engine == EngineFast) {
		return d.fast.decide(ctx, q, result)
	}
	*result, err = d.decideWithOther(ctx, q)
	return err
}

// decideWithOther is for options that name the paper's engine or the tower.
func (d *Decider) decideWithOther(ctx context.Context, q *question) (result Result, err error) {
	engine, flag := d.options.Engine, "--engine"
	verifies := d.options.Verify || d.options.VerifyWith != ""
	if verifies {
		engine, flag = cmp.Or(d.options.VerifyWith, EnginePaper), "--verify-with"
	}
	if !verifies && !d.needsFast(engine, q.kind) {
		return d.ask(ctx, engine, flag, q)
	}

	if err := d.fast.decide(ctx, q, &result); err != nil {
		return result, err
	}
	second, agrees, err := d.check(ctx, engine, flag, q, result)
	switch {
	case err != nil:
		return Result{}, err
	case agrees:
		result.Verified = verifies
	case second.Verdict != Undecided:
		return Result{Verdict: Mismatch, Reason: fmt.Sprintf(
			"the fast engine says %s, the %s's says %s", result.answer(), engine, second.answer())}, nil
	case verifies:
		result.Reason = strings.TrimPrefix(result.Reason+"; not verified: "+second.Reason, "; ")
	default:
		return second, nil
	}
	return result, nil
}

// needsFast reports whether the options ask for text that only the fast engine
// writes. Its answer is then given only if the chosen engine confirms it.
func (d *Decider) needsFast(engine Engine, kind Kind) bool {
	return kind == KindNormal ||
		kind != KindWord && kind != KindCompare && (d.options.Exact || engine == EnginePaper && d.options.Digits > DefaultDigits)
}

// ask returns what the paper's engine or the tower, chosen by flag, makes of q.
func (d *Decider) ask(ctx context.Context, engine Engine, flag string, q *question) (result Result, err error) {
	if engine == EngineTower {
		result, err = d.tower.decide(ctx, q)
	} else {
		result, err = d.paper.decide(ctx, q)
	}
	if err == nil {
		return result, nil
	}
	if result, err = d.noAnswer(err); err == nil && engine == EnginePaper {
		result.Reason += "; try " + flag + " tower"
	}
	return result, err
}

// check returns a second engine's answer, and whether it bears out the fast engine's.
func (d *Decider) check(ctx context.Context, engine Engine, flag string, q *question, fast Result) (second Result, agrees bool, err error) {
	if q.kind == KindNormal {
		// An element has one form t^r v, so a word of that form need only equal it.
		form := q.other.Word
		second, err = d.ask(ctx, engine, flag, new(about(KindWord, word.Gamma, slices.Concat(q.term.Word, form.Inverse()))))
		return second, second.Verdict == Trivial && isNormal(form), err
	}
	second, err = d.ask(ctx, engine, flag, q)
	if engine == EnginePaper {
		fast.Value = cutValue(fast.Value, DefaultDigits)
	}
	return second, second.Verdict == fast.Verdict && second.Value == fast.Value && second.Reason == fast.Reason, err
}

// isNormal reports whether w is freely reduced and has its t's first.
func isNormal(w word.Word) bool {
	for i := 1; i < len(w); i++ {
		if w[i] == w[i-1].Inverse() || w[i].Index() == word.T.Index() && w[i] != w[i-1] {
			return false
		}
	}
	return true
}
