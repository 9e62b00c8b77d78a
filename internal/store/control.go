package store

import (
	"context"
	"errors"
	"strconv"

	"github.com/redis/go-redis/v9"

	"hydraq/tasks"
)

var cancelScript = jobScript(`
if not job.outcome then
  call('UNLINK', waiting, leases, holders, losses, submitters)
  set('outcome', 'cancelled')
  set('ended', text(now))
  settle()
end
return {job.outcome}`)

// Cancel ends a job, and returns its state: cancelled, unless it had ended already.
func (s *Store) Cancel(ctx context.Context, id string) (tasks.State, error) {
	reply, err := s.run(ctx, cancelScript, id)
	if err != nil {
		return "", err
	}
	return tasks.State(reply[0]), nil
}

// A chunk that waits since time 0 gets its ticket from the next sweep.
var retryScript = jobScript(`
if job.outcome == 'cancelled' then return redis.error_reply('CANCELLED job') end
local failed = call('HKEYS', failures)
for _, index in ipairs(failed) do
  call('ZADD', waiting, 0, index)
  call('HDEL', losses, index)
end
if #failed > 0 then
  call('UNLINK', failures)
  unset('outcome')
  unset('ended')
  settle()
end
return {text(#failed)}`)

// Retry gives the failed chunks of a job new tries, and counts them.
func (s *Store) Retry(ctx context.Context, id string) (int64, error) {
	reply, err := s.run(ctx, retryScript, id)
	if err != nil {
		return 0, err
	}
	count, err := strconv.ParseInt(reply[0], 10, 64)
	if err != nil {
		return 0, jobError(id, err)
	}
	return count, s.Watch(ctx, id)
}

// UNLINK frees the memory on another thread of Redis.
var deleteScript = jobScript(`
call('UNLINK', unpack(KEYS))
return {}`)

// Delete removes every key of a job. Its tickets are dropped as workers meet them.
func (s *Store) Delete(ctx context.Context, id string) error {
	nonce, err := s.redis.HGet(ctx, s.watchedKey(), id).Result()
	if err != nil && !errors.Is(err, redis.Nil) {
		return jobError(id, explain(err))
	}
	if _, err := s.run(ctx, deleteScript, id); err != nil {
		return err
	}
	return s.unwatch(ctx, id, nonce)
}
