package worker

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/redis/go-redis/v9"
)

const (
	repeatInterval = time.Minute
	errorPause     = 500 * time.Millisecond
)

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

// asynqLog passes on asynq's complaints, of which an outage causes many.
type asynqLog struct{ s *server }

func (asynqLog) Debug(...any)        {}
func (asynqLog) Info(...any)         {}
func (l asynqLog) Warn(args ...any)  { l.Error(args...) }
func (l asynqLog) Fatal(args ...any) { l.Error(args...) }

func (l asynqLog) Error(args ...any) {
	l.s.problems.warn(context.Background(), "asynq reports a fault", "detail", fmt.Sprint(args...))
}

// A pausingClient pauses after a script fails, because asynq tries a failed
// dequeue again at once, and would spin while Redis is down or full.
type pausingClient struct {
	redis.UniversalClient
	stopping <-chan struct{}
}

func (c pausingClient) EvalSha(ctx context.Context, sha string, keys []string, args ...any) *redis.Cmd {
	return c.pauseIfFailed(c.UniversalClient.EvalSha(ctx, sha, keys, args...))
}

func (c pausingClient) Eval(ctx context.Context, script string, keys []string, args ...any) *redis.Cmd {
	return c.pauseIfFailed(c.UniversalClient.Eval(ctx, script, keys, args...))
}

func (c pausingClient) pauseIfFailed(cmd *redis.Cmd) *redis.Cmd {
	err := cmd.Err()
	if err == nil || errors.Is(err, redis.Nil) || redis.HasErrorPrefix(err, "NOSCRIPT") || redis.HasErrorPrefix(err, "NOT FOUND") {
		return cmd
	}
	select {
	case <-time.After(errorPause):
	case <-c.stopping:
	}
	return cmd
}
