package paper

import (
	"context"
	"fmt"
)

// The limits that bound an engine's memory.
const (
	maxRuns    = 1 << 22 // in the normal form and the pieces made from it, at 8 bytes each
	maxCalls   = 1 << 20 // in the function words, at 32 bytes each
	maxLetters = 1 << 24 // in a word of Γ_k, which is copied
)

// pollEvery is how much work, in letters handled, passes between looks at the context.
const pollEvery = 1 << 12

// An engine is the state of one method call of a Solver.
//
// Once err is set, every routine soon returns as if its word were invalid or
// stuck. So a routine's "no" means nothing until err has been checked.
type engine struct {
	ctx    context.Context
	err    error
	unseen int // work since the context was last looked at

	family *family
	calls  callCount
	runs   []run // a stack of the free words in use

	trace func(depth int, routine string, detail func() string)
	depth int
}

// work accounts for n letters' worth of work, and reports whether to go on.
func (e *engine) work(n int) bool {
	if e.unseen += n; e.unseen >= pollEvery && e.err == nil {
		e.unseen, e.err = 0, e.ctx.Err()
	}
	return e.err == nil
}

// refuse stops the engine because something has passed its limit.
func (e *engine) refuse(what string, limit int, unit string) {
	if e.err == nil {
		e.err = fmt.Errorf("%w: %s passes %d %s", ErrTooLarge, what, limit, unit)
	}
}

// A callCount bounds how many calls are in memory, although function words
// share them: of the current word, only those made since another word was set
// aside are not counted already.
type callCount struct {
	held int // in the words set aside
	made int // since the last was set aside
}

func (c callCount) with(w reduced) int { return c.held + min(c.made, w.calls()) }

// hold counts w as being in memory until release is given the result.
func (c *callCount) hold(w reduced) callCount {
	before := *c
	*c = callCount{held: c.with(w)}
	return before
}

func (c *callCount) release(before callCount) {
	*c = callCount{held: before.held, made: before.made + c.made}
}
