package hydra

import (
	"context"
	"errors"
	"math"
	"time"
)

// A watch tells the solver when to give up. It looks at the context and the
// clock only now and then, so an ordinary word pays for neither.
type watch struct {
	ctx      context.Context //nolint:containedctx // lives for one word, and spares every inner loop a parameter
	limit    time.Duration
	deadline time.Time // set at the first look
	nextLook int       // in steps
	patience int       // the steps after which it stops the solver with errSlow
	err      error
}

// stepsBetweenLooks is a fraction of a millisecond.
const stepsBetweenLooks = 1 << 14

// errSlow never leaves the package: [Solver.Trivial] goes on by other means.
var errSlow = errors.New("the word has turned slow")

// resume lets the solver go on after errSlow, for as long as it has time.
func (w *watch) resume() { w.err, w.patience = nil, math.MaxInt }

// look reports whether to give up. Once it has, it will until it is resumed.
func (w *watch) look(steps int) bool {
	now := time.Now()
	if w.deadline.IsZero() {
		w.deadline = now.Add(w.limit)
	}
	if w.err = w.ctx.Err(); w.err == nil && now.After(w.deadline) {
		w.err = ErrTimeLimit
	}
	if w.err == nil && steps > w.patience {
		w.err = errSlow
	}
	if w.err == nil {
		w.nextLook = steps + stepsBetweenLooks
	}
	return w.err != nil
}
