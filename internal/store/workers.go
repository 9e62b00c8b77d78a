package store

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/redis/go-redis/v9"

	"hydraq/tasks"
)

func workersScript(body string) *redis.Script {
	return redis.NewScript(`
local leases, info = unpack(KEYS)
local clock = redis.call('TIME')
local now = tonumber(clock[1]) * 1000 + math.floor(tonumber(clock[2]) / 1000)
` + body)
}

// The first ZREM lets the script run though Redis is full.
var announceScript = workersScript(`
local id, description, leaseTime = unpack(ARGV)
redis.call('ZREM', leases, id)
for _, dead in ipairs(redis.call('ZRANGEBYSCORE', leases, '-inf', now, 'LIMIT', 0, 100)) do
  redis.call('ZREM', leases, dead)
  redis.call('HDEL', info, dead)
end
redis.call('ZADD', leases, now + tonumber(leaseTime), id)
redis.call('HSET', info, id, description)
redis.call('PEXPIRE', leases, leaseTime)
return redis.call('PEXPIRE', info, leaseTime)`)

// Announce lists a worker as live for [LeaseTime].
func (s *Store) Announce(ctx context.Context, worker tasks.WorkerInfo) error {
	description, err := json.Marshal(worker)
	if err != nil {
		return fmt.Errorf("describing the worker: %w", err)
	}
	return explain(announceScript.Run(ctx, s.redis, s.workerKeys(), worker.ID, description, s.leaseTime.Milliseconds()).Err())
}

var withdrawScript = workersScript(`
redis.call('ZREM', leases, ARGV[1])
return redis.call('HDEL', info, ARGV[1])`)

// Withdraw takes a worker off the list.
func (s *Store) Withdraw(ctx context.Context, id string) error {
	return explain(withdrawScript.Run(ctx, s.redis, s.workerKeys(), id).Err())
}

var listWorkersScript = workersScript(`
local descriptions = {}
for _, id in ipairs(redis.call('ZRANGEBYSCORE', leases, now, '+inf')) do
  descriptions[#descriptions + 1] = redis.call('HGET', info, id) or nil
end
return descriptions`)

// Workers returns the live workers, oldest first.
func (s *Store) Workers(ctx context.Context) ([]tasks.WorkerInfo, error) {
	descriptions, err := listWorkersScript.Run(ctx, s.redis, s.workerKeys()).StringSlice()
	if err != nil {
		return nil, fmt.Errorf("listing workers: %w", explain(err))
	}
	workers := make([]tasks.WorkerInfo, len(descriptions))
	for i, description := range descriptions {
		if err := json.Unmarshal([]byte(description), &workers[i]); err != nil {
			return nil, fmt.Errorf("listing workers: %w: %w", ErrDamaged, err)
		}
	}
	slices.SortFunc(workers, func(a, b tasks.WorkerInfo) int {
		return cmp.Or(a.Started.Compare(b.Started), cmp.Compare(a.ID, b.ID))
	})
	return workers, nil
}
