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
	if t.isDue(message) {
		t.log.WarnContext(ctx, message, attributes...)
	}
}

func (t *throttledLog) inform(ctx context.Context, message string, attributes ...any) {
	if t.isDue(message) {
		t.log.InfoContext(ctx, message, attributes...)
	}
}

func (t *throttledLog) isDue(message string) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	if time.Since(t.last[message]) < repeatInterval {
		return false
	}
	if t.last == nil {
		t.last = make(map[string]time.Time)
	}
	t.last[message] = time.Now()
	return true
}
