package store

import (
	"context"
	"crypto/rand"
	"errors"
	"strconv"

	"github.com/redis/go-redis/v9"

	"hydraq/core"
	"hydraq/tasks"
)

// A Claim is one try at one chunk. Only the claim that holds a chunk can commit
// it, and no two claims are alike. So nothing comes of a worker that wakes up
// after its chunk was redone, or its job was cancelled, deleted or replaced.
type Claim struct {
	Job   string
	Chunk int64

	store *Store
	id    string
}

// NewClaim returns a claim that does not hold its chunk yet.
func (s *Store) NewClaim(ticket tasks.Ticket) *Claim {
	return &Claim{Job: ticket.Job, Chunk: ticket.Chunk, store: s, id: rand.Text()}
}

func (c *Claim) run(ctx context.Context, script *redis.Script, args ...any) ([]string, error) {
	return c.store.run(ctx, script, c.Job, append([]any{c.Chunk, c.id}, args...)...)
}

// Work is a chunk to decide.
type Work struct {
	Options core.Options
	Input   []byte
	// Suspect means that workers keep dying with this chunk in hand. It must be
	// decided alone, after [Claim.RunAlone], so that it takes no other down with it.
	Suspect bool
}

var takeScript = jobScript(`
local index, claim, leaseTime, sharedLosses = unpack(ARGV)
if not holds(index, claim) then
  if job.outcome or call('ZREM', waiting, index) == 0 then return {} end
  call('HSET', holders, index, claim)
end
call('ZADD', leases, now + tonumber(leaseTime), index)
if not job.started then
  set('started', text(now))
  call('HSET', head, 'old_mark', text(now), 'old_count', '0', 'mark', text(now), 'mark_count', '0')
end
local suspect = tonumber(call('HGET', losses, index) or '0') >= tonumber(sharedLosses)
return {job.options, suspect and 'suspect' or ''}`)

// Take leases the chunk for [LeaseTime]. It returns nil if the chunk is not waiting.
func (c *Claim) Take(ctx context.Context) (*Work, error) {
	reply, err := c.run(ctx, takeScript, c.store.leaseTime.Milliseconds(), sharedLosses)
	if err != nil || len(reply) == 0 {
		return nil, err
	}
	options, err := decodeOptions(reply[0])
	if err != nil {
		return nil, jobError(c.Job, err)
	}
	// Should this be the input of a later job of the same ID, c cannot commit it.
	input, err := c.store.redis.HGet(ctx, c.store.partKey(c.Job, "inputs"), strconv.FormatInt(c.Chunk, 10)).Bytes()
	if errors.Is(err, redis.Nil) {
		return nil, errInputGone
	}
	if err != nil {
		return nil, jobError(c.Job, explain(err))
	}
	return &Work{Options: options, Suspect: reply[1] != "", Input: input}, nil
}

// holderScript returns a script that does nothing unless the claim holds its chunk.
// It runs though Redis is full, for it keeps work from being lost.
func holderScript(body string) *redis.Script {
	return jobScript(`
local index, claim = ARGV[1], ARGV[2]
if not holds(index, claim) then return {} end
evenIfFull()
` + body + `
return {'held'}`)
}

func (c *Claim) runIfHeld(ctx context.Context, script *redis.Script, args ...any) (held bool, err error) {
	reply, err := c.run(ctx, script, args...)
	return len(reply) > 0, err
}

var renewScript = holderScript(`call('ZADD', leases, now + tonumber(ARGV[3]), index)`)

// Renew extends the lease to [LeaseTime] from now, if c still holds the chunk.
func (c *Claim) Renew(ctx context.Context) (held bool, err error) {
	return c.runIfHeld(ctx, renewScript, c.store.leaseTime.Milliseconds())
}

var aloneScript = holderScript(`call('HSET', holders, index, claim .. '!')`)

// RunAlone records that the worker now runs nothing else, so that if it dies
// this chunk is to blame.
func (c *Claim) RunAlone(ctx context.Context) (held bool, err error) {
	return c.runIfHeld(ctx, aloneScript)
}

// The marks are two past values of finished, from which status takes the rate.
var commitScript = holderScript(`
local blob, words = ARGV[3], ARGV[4]
endLease(index)
call('HDEL', losses, index)
if call('HSETNX', results, index, blob) == 1 then
  if now - tonumber(job.mark) >= 10000 then
    call('HSET', head, 'old_mark', job.mark, 'old_count', job.mark_count, 'mark', text(now), 'mark_count', job.finished)
  end
  call('HINCRBY', head, 'finished', words)
  for i = 5, #ARGV, 2 do call('HINCRBY', head, ARGV[i], ARGV[i + 1]) end
end
settle()`)

const countPrefix = "count:"

// Commit stores the chunk's results and counts them, if c still holds the chunk.
func (c *Claim) Commit(ctx context.Context, results []byte, tally tasks.Tally) (held bool, err error) {
	args := []any{results, tally.Total(), "verified", tally.Verified}
	for verdict, count := range tally.Counts {
		args = append(args, countPrefix+string(verdict), count)
	}
	return c.runIfHeld(ctx, commitScript, args...)
}

var handBackScript = holderScript(`
call('HDEL', holders, index)
call('ZADD', leases, 0, index)`)

// HandBack leaves the chunk to the next sweep, without using up one of its tries.
func (c *Claim) HandBack(ctx context.Context) (held bool, err error) {
	return c.runIfHeld(ctx, handBackScript)
}

var failScript = holderScript(`
endLease(index)
call('HSET', failures, index, ARGV[3])
settle()`)

// Fail gives the chunk up, for a reason that another try would not change.
func (c *Claim) Fail(ctx context.Context, reason string) (held bool, err error) {
	return c.runIfHeld(ctx, failScript, reason)
}
