package worker

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"
)

const (
	// pollInterval is the mean pause of an idle worker between looks at the queues.
	pollInterval = 30 * time.Millisecond
	errorPause   = 500 * time.Millisecond
)

func (s *server) newQueueServer(stopping <-chan struct{}) *asynq.Server {
	return asynq.NewServerFromRedisClient(asynqClient{s.config.Redis, stopping}, asynq.Config{
		Concurrency:       s.config.Concurrency,
		Queues:            s.store.Queues(),
		StrictPriority:    true,
		TaskCheckInterval: pollInterval,
		ShutdownTimeout:   finishTime + farewellTime,
		RetryDelayFunc:    func(int, error, *asynq.Task) time.Duration { return time.Second },
		Logger:            asynqLog{s.problems},
		LogLevel:          asynq.WarnLevel,
	})
}

// An asynqClient is Redis as asynq sees it, with two of its habits disarmed.
type asynqClient struct {
	redis.UniversalClient
	stopping <-chan struct{}
}

// Subscribe returns a closed subscription. asynq listens for cancellations, which
// here live in the store, and its listener panics if a connection is closed under it.
func (c asynqClient) Subscribe(ctx context.Context, _ ...string) *redis.PubSub {
	subscription := c.UniversalClient.Subscribe(ctx)
	_ = subscription.Close() // with no channel it has no connection
	return subscription
}

func (c asynqClient) EvalSha(ctx context.Context, sha string, keys []string, args ...any) *redis.Cmd {
	return c.pauseIfFailed(c.UniversalClient.EvalSha(ctx, sha, keys, args...))
}

func (c asynqClient) Eval(ctx context.Context, script string, keys []string, args ...any) *redis.Cmd {
	return c.pauseIfFailed(c.UniversalClient.Eval(ctx, script, keys, args...))
}

// pauseIfFailed keeps asynq from spinning while Redis is down or full, for it
// tries a failed dequeue again at once.
func (c asynqClient) pauseIfFailed(cmd *redis.Cmd) *redis.Cmd {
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

// asynqLog passes on asynq's complaints, of which an outage causes many.
type asynqLog struct{ problems *throttledLog }

func (asynqLog) Debug(...any)        {}
func (asynqLog) Info(...any)         {}
func (l asynqLog) Warn(args ...any)  { l.Error(args...) }
func (l asynqLog) Fatal(args ...any) { l.Error(args...) }

func (l asynqLog) Error(args ...any) {
	// The subscription fails by design.
	if detail := fmt.Sprint(args...); !strings.HasPrefix(detail, "cannot subscribe") {
		l.problems.warn(context.Background(), "asynq reports a fault", "detail", detail)
	}
}
