package store

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/hibiken/asynq"

	"hydraq/tasks"
)

// A chunk may be lost with its worker sharedLosses times, whatever the cause.
// From then on it is a suspect, runs alone, and fails at maxLosses.
const (
	sharedLosses = 2
	maxLosses    = 5
)

// ticketGrace is how long a ticket may take to get into its queue, or from
// there to a claim. If it takes longer there is a second, harmless one.
const ticketGrace = 2 * time.Second

// maxStrays is the most lost tickets of a job that go to the front. So many may
// die with a worker that has just dequeued them; a whole queue keeps its priority.
const maxStrays = 64

// A Recovery is what a sweep did to one job.
type Recovery struct {
	Job    string
	Redone int // chunks enqueued again because their worker died or handed them back
	Lost   int // chunks enqueued again because they had no ticket
	Failed int // chunks given up
}

// TakeSweepTurn reports whether it is for the caller to sweep now. It keeps the
// cost of sweeping from growing with the workers; sweeps that overlap do no harm.
func (s *Store) TakeSweepTurn(ctx context.Context) (bool, error) {
	taken, err := s.redis.SetNX(ctx, s.sweepKey(), "", BeatInterval*9/10).Result()
	return taken, explain(err)
}

//go:embed sweep.lua
var sweepSource string

var sweepScript = jobScript(sweepSource)

// Sweep enqueues again the chunks that are neither committed nor in live hands.
// A fault in one job does not keep it from the others.
//
// Queues are first in, first out. So a chunk that has waited since before the
// tickets at the front of its queues has no ticket any more, however long they are.
//
// Leases are ended only if judgeLeases is set. After an outage of Redis they have
// all run out, and their holders must first be given time to renew them.
func (s *Store) Sweep(ctx context.Context, judgeLeases bool) ([]Recovery, error) {
	watched, err := s.redis.HGetAll(ctx, s.watchedKey()).Result()
	if err != nil || len(watched) == 0 {
		return nil, explain(err)
	}
	args, err := s.sweepArgs(ctx, judgeLeases)
	if err != nil {
		return nil, err
	}
	var recoveries []Recovery
	var faults []error
	for id, nonce := range watched {
		recovery, atRest, err := s.sweepJob(ctx, id, args)
		if recovery != (Recovery{Job: id}) {
			recoveries = append(recoveries, recovery)
		}
		if atRest || errors.Is(err, ErrNoSuchJob) {
			err = s.unwatch(ctx, id, nonce)
		}
		if errors.Is(err, ErrUnavailable) || ctx.Err() != nil {
			return recoveries, err
		}
		faults = append(faults, err)
	}
	return recoveries, errors.Join(faults...)
}

func (s *Store) sweepArgs(ctx context.Context, judgeLeases bool) ([]any, error) {
	now, err := s.redis.Time(ctx).Result()
	if err != nil {
		return nil, explain(err)
	}
	oldestRedo, err := s.oldestTicket(redoLane, now.UnixMilli())
	if err != nil {
		return nil, err
	}
	args := []any{judgeLeases, sharedLosses, maxLosses}
	for _, priority := range tasks.Priorities() {
		oldest, err := s.oldestTicket(string(priority), oldestRedo)
		if err != nil {
			return nil, err
		}
		args = append(args, string(priority), oldest-ticketGrace.Milliseconds())
	}
	return args, nil
}

func (s *Store) sweepJob(ctx context.Context, id string, args []any) (recovery Recovery, atRest bool, err error) {
	recovery.Job = id
	reply, err := s.run(ctx, sweepScript, id, args...)
	if err != nil {
		return recovery, false, err
	}
	now, lostLane, atRest, fates := reply[0], reply[1], reply[2] != "", reply[3:]
	if len(fates)/2 <= maxStrays {
		lostLane = redoLane
	}
	// A new client announces its queues again, in case asynq's keys were removed.
	client := asynq.NewClientFromRedisClient(s.redis)
	for ; len(fates) > 0 && err == nil; fates = fates[2:] {
		switch fates[1] {
		case "failed":
			recovery.Failed++
		case "redo":
			recovery.Redone++
			err = s.reissue(ctx, client, redoLane, id, fates[0], now)
		default:
			recovery.Lost++
			err = s.reissue(ctx, client, lostLane, id, fates[0], now)
		}
	}
	return recovery, atRest, err
}

func (s *Store) reissue(ctx context.Context, client *asynq.Client, lane, id, index, now string) error {
	chunk, chunkErr := strconv.ParseInt(index, 10, 64)
	issued, timeErr := strconv.ParseInt(now, 10, 64)
	if err := errors.Join(chunkErr, timeErr); err != nil {
		return jobError(id, fmt.Errorf("%w: %w", ErrDamaged, err))
	}
	return s.enqueue(ctx, client, lane, tasks.Ticket{Job: id, Chunk: chunk, Issued: issued})
}
