// Package guard keeps a process that decides many words safe from any one of
// them: a word that panics costs only its own answer, and a huge one does not
// keep its memory. It also keeps a word safe from a freeze of the process.
package guard

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"hydraq/core"
	"hydraq/core/word"
	"hydraq/internal/words/chunkbuf"
	"hydraq/internal/words/entry"
)

// A Solver is the part of [core.Decider] that a [Decider] needs.
type Solver interface {
	Decide(ctx context.Context, kind core.Kind, text []byte) (core.Result, error)
}

// A Decider gives every word a result. It keeps its buffers from word to word,
// and is not safe for concurrent use.
//
// Its methods overwrite a result, which spares each word a copy at every return. They
// fail only if ctx ends, or the options or the kind are wrong.
type Decider struct {
	newSolver func() (Solver, error)
	solver    Solver // nil at first and after a panic, which may leave it in any state
	renames   bool   // the options may give a letter's usual name to another
	text      []byte

	timeLimit time.Duration
	frozen    time.Duration // of the process in all, when a word last ran out of time
}

// New returns a Decider with the given options.
func New(options core.Options) *Decider {
	d := Around(func() (Solver, error) { return core.NewDecider(options) })
	d.renames, d.timeLimit = options.Generators != "", cmp.Or(options.TimeLimit, d.timeLimit)
	return d
}

// Around returns a Decider that asks the solvers that newSolver makes: one at
// first, and another after each panic.
func Around(newSolver func() (Solver, error)) *Decider {
	return &Decider{newSolver: newSolver, timeLimit: core.DefaultTimeLimit}
}

// Entry decides an entry. One that could not be read is an error with that reason.
func (d *Decider) Entry(ctx context.Context, e *entry.Entry, result *core.Result) error {
	for retries := 0; ; retries++ {
		if err := d.tryEntry(ctx, e, result); err != nil || !d.earnsRetry(ctx, result, retries) {
			return err
		}
	}
}

func (d *Decider) tryEntry(ctx context.Context, e *entry.Entry, result *core.Result) (err error) {
	if err := d.prepare(ctx); err != nil {
		return err
	}
	if e.Fault != "" {
		*result = core.Result{Verdict: core.Error, Reason: e.Fault}
		return nil
	}
	defer d.rescue(result)
	*result, err = d.solver.Decide(ctx, e.Kind, e.Word)
	return err
}

// Letters gives what Entry would for the plain text of w. It does not change or keep w.
func (d *Decider) Letters(ctx context.Context, kind core.Kind, w word.Word, result *core.Result) error {
	for retries := 0; ; retries++ {
		if err := d.tryLetters(ctx, kind, w, result); err != nil || !d.earnsRetry(ctx, result, retries) {
			return err
		}
	}
}

func (d *Decider) tryLetters(ctx context.Context, kind core.Kind, w word.Word, result *core.Result) (err error) {
	if err := d.prepare(ctx); err != nil {
		return err
	}
	defer d.rescue(result)
	if solver, ok := d.solver.(*core.Decider); ok && !d.renames {
		// An error names a place in the text, so only the text can give it.
		if *result, err = solver.DecideLetters(ctx, kind, w); result.Verdict != core.Error {
			return err
		}
	}
	alphabet, err := kind.Alphabet()
	if err != nil {
		return err
	}
	d.text = alphabet.Append(chunkbuf.Reuse(d.text), w)
	*result, err = d.solver.Decide(ctx, kind, d.text)
	return err
}

func (d *Decider) earnsRetry(ctx context.Context, result *core.Result, retries int) bool {
	return result.Reason != "" && d.lostTime(ctx, result) && retries < maxRetries
}

func (d *Decider) prepare(ctx context.Context) error {
	if d.solver == nil {
		solver, err := d.newSolver()
		if err != nil {
			return err
		}
		d.solver = solver
	}
	return ctx.Err()
}

// rescue, when deferred, turns a panic into a result.
func (d *Decider) rescue(result *core.Result) {
	if cause := recover(); cause != nil {
		d.solver = nil
		*result = core.Result{Verdict: core.Error, Reason: fmt.Sprintf("internal error, please report this word: %v", cause)}
	}
}
