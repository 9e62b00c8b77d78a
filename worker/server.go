package worker

import (
	"context"
	"crypto/rand"
	"fmt"
	"log/slog"
	"net"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/redis/go-redis/v9"
	"golang.org/x/sync/semaphore"

	"hydraq/core"
	"hydraq/internal/guard"
	"hydraq/internal/store"
	"hydraq/tasks"
)

const (
	// A worker that is told to stop has finishTime for the chunks in hand, and
	// then hands them back. After stopTime it is gone, whatever Redis does.
	finishTime = 4 * time.Second
	stopTime   = 8 * time.Second
	// farewellTime bounds each last word to Redis.
	farewellTime = 1500 * time.Millisecond
)

// Config says how a worker runs.
type Config struct {
	Redis       redis.UniversalClient // the caller closes it
	Namespace   string
	Concurrency int          // chunks that are decided at once; at least 1
	Listener    net.Listener // if not nil, serves /metrics and /healthz until the worker stops
	Log         *slog.Logger // slog.Default() if nil
}

// Run decides the chunks of every job in a namespace until ctx ends, and rides
// out any outage of Redis. It then finishes or hands back the chunks in hand,
// and returns nil within ten seconds.
func Run(ctx context.Context, config Config) error {
	s, err := newServer(config)
	if err != nil {
		return err
	}
	return s.run(ctx)
}

// A server is one running worker.
type server struct {
	config   Config
	store    *store.Store
	log      *slog.Logger
	problems *throttledLog
	metrics  *workerMetrics
	identity tasks.WorkerInfo
	contact  store.Contact
	pulse    pulse
	inOutage bool // for announce alone

	newDecider func(core.Options) *chunkDecider
	// A chunk takes one of cores, or all if it must run alone, and then one of desks.
	cores  *semaphore.Weighted
	desks  chan *desk
	claims claimSet

	chunks, words atomic.Int64 // committed
}

func newServer(config Config) (*server, error) {
	if config.Concurrency < 1 {
		return nil, fmt.Errorf("concurrency must be at least 1, not %d", config.Concurrency)
	}
	jobs, err := store.New(config.Redis, config.Namespace)
	if err != nil {
		return nil, err
	}
	if config.Log == nil {
		config.Log = slog.Default()
	}
	host, _ := os.Hostname() // it only labels the worker
	s := &server{
		config: config, store: jobs, log: config.Log, problems: &throttledLog{log: config.Log},
		identity: tasks.WorkerInfo{
			ID: strings.ToLower(rand.Text()[:10]), Host: host, PID: os.Getpid(),
			Concurrency: config.Concurrency, Started: time.Now().UTC().Truncate(time.Millisecond),
		},
		newDecider: newChunkDecider,
		cores:      semaphore.NewWeighted(int64(config.Concurrency)),
		desks:      make(chan *desk, config.Concurrency),
	}
	for range config.Concurrency {
		s.desks <- new(desk)
	}
	s.metrics = newWorkerMetrics(s)
	return s, nil
}

func (s *server) run(ctx context.Context) error {
	// Leases are renewed, and health is served, for as long as chunks are in hand.
	alive, die := context.WithCancel(context.WithoutCancel(ctx))
	defer die()
	working, stopWork := context.WithCancel(alive)
	defer stopWork()

	s.announce(ctx)
	queue := s.newQueueServer(ctx.Done())
	if err := queue.Start(s.handler(working)); err != nil {
		return fmt.Errorf("starting the worker: %w", err)
	}
	var roles sync.WaitGroup
	roles.Go(func() { everyBeat(alive, s.beat) })
	roles.Go(func() { everyBeat(ctx, s.sweep) })
	roles.Go(func() { everyBeat(alive, func(context.Context) { s.pulse.feel() }) })
	roles.Go(func() { guard.TrimMemory(alive) })
	if s.config.Listener != nil {
		roles.Go(func() { s.serveHTTP(alive) })
	}
	s.log.InfoContext(ctx, "worker started",
		"worker", s.identity.ID, "namespace", s.config.Namespace, "concurrency", s.config.Concurrency)

	<-ctx.Done()
	s.log.InfoContext(ctx, "worker stopping", "busy", s.claims.count())
	defer time.AfterFunc(finishTime, stopWork).Stop()
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		queue.Stop() // at once, which Shutdown does not promise
		queue.Shutdown()
		die()
		roles.Wait()
		s.withdraw(ctx)
	}()
	select {
	case <-stopped:
	case <-time.After(stopTime):
		s.log.WarnContext(ctx, "Redis does not answer; other workers will recover what was in hand")
	}
	s.log.InfoContext(ctx, "worker stopped", "chunks", s.chunks.Load(), "words", s.words.Load())
	return nil
}

func everyBeat(ctx context.Context, do func(context.Context)) {
	for store.Sleep(ctx, store.BeatInterval) == nil {
		do(ctx)
	}
}

// farewell returns a context for a last call to Redis after ctx has ended.
func farewell(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(context.WithoutCancel(ctx), farewellTime)
}
