package worker

import (
	"sync"
	"time"
)

const (
	freezeTick = time.Second
	freezeGap  = 4 * freezeTick
)

// A freezeCounter notices when the whole process has stood still, as under SIGSTOP
// or in a paused machine. It must be asked every freezeTick.
type freezeCounter struct {
	mu      sync.Mutex
	last    time.Time
	freezes int
}

// count returns the number of freezes so far.
func (f *freezeCounter) count() int {
	f.mu.Lock()
	defer f.mu.Unlock()
	if !f.last.IsZero() && time.Since(f.last) > freezeGap {
		f.freezes++
	}
	f.last = time.Now()
	return f.freezes
}
