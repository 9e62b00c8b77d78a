package worker

import (
	"sync"
	"time"

	"hydraq/internal/store"
)

const freezeGap = 4 * store.BeatInterval

// A pulse notices when the whole process has stood still, as under SIGSTOP or in
// a paused machine. It must be felt every [store.BeatInterval].
type pulse struct {
	mu      sync.Mutex
	last    time.Time
	freezes int
}

// feel returns the number of freezes so far.
func (p *pulse) feel() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.last.IsZero() && time.Since(p.last) > freezeGap {
		p.freezes++
	}
	p.last = time.Now()
	return p.freezes
}
