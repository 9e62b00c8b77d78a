package worker

import (
	"context"
	"log/slog"
	"sync"
	"time"
)

const repeatInterval = time.Minute

// A throttledLog logs each message at most once in repeatInterval.
type throttledLog struct {
	log  *slog.Logger
	mu   sync.Mutex
	last map[string]time.Time
}

func (t *throttledLog) warn(ctx context.Context, message string, attributes ...any) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if time.Since(t.last[message]) < repeatInterval {
		return
	}
	if t.last == nil {
		t.last = make(map[string]time.Time)
	}
	t.last[message] = time.Now()
	t.log.WarnContext(ctx, message, attributes...)
}
