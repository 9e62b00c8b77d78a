package hydra

import (
	"context"
	"time"
)

// A watch tells the solver when to give up. It looks at the context and the
// clock only now and then, so an ordinary word pays for neither.
type watch struct {
	ctx      context.Context //nolint:containedctx // lives for one word, and spares every inner loop a parameter
	limit    time.Duration
	deadline time.Time // set at the first look
	nextLook int       // in steps
	err      error
}

// stepsBetweenLooks is a fraction of a millisecond.
const stepsBetweenLooks = 1 << 14

// look reports whether to give up. Once it has, it always will.
func (w *watch) look(steps int) bool {
	now := time.Now()
	if w.deadline.IsZero() {
		w.deadline = now.Add(w.limit)
	}
	if w.err = w.ctx.Err(); w.err == nil && now.After(w.deadline) {
		w.err = ErrTimeLimit
	}
	if w.err == nil {
		w.nextLook = steps + stepsBetweenLooks
	}
	return w.err != nil
}
