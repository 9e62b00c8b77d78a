package store

import (
	"context"
	"crypto/rand"

	"github.com/redis/go-redis/v9"
)

// The sweep looks only at watched jobs. Their index is in another Cluster slot
// than they are, so it cannot change with them in one step. Instead, whoever
// wakes a job then writes a new nonce for it, and a job that was found at rest
// is dropped only if its nonce is still the one that was read before.

// The HDEL lets the script run though Redis is full.
var watchScript = redis.NewScript(`
redis.call('HDEL', KEYS[1], ARGV[1])
return redis.call('HSET', KEYS[1], ARGV[1], ARGV[2])`)

// Watch has the sweep look after a job until it is at rest.
func (s *Store) Watch(ctx context.Context, id string) error {
	if err := watchScript.Run(ctx, s.redis, []string{s.watchedKey()}, id, rand.Text()).Err(); err != nil {
		return jobError(id, explain(err))
	}
	return nil
}

var unwatchScript = redis.NewScript(`
if redis.call('HGET', KEYS[1], ARGV[1]) ~= ARGV[2] then return 0 end
return redis.call('HDEL', KEYS[1], ARGV[1])`)

func (s *Store) unwatch(ctx context.Context, id, nonce string) error {
	if err := unwatchScript.Run(ctx, s.redis, []string{s.watchedKey()}, id, nonce).Err(); err != nil {
		return jobError(id, explain(err))
	}
	return nil
}
