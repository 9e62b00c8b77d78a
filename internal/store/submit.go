package store

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"

	"hydraq/tasks"
)

// A Submission is one submitter's work on a job. It owns nothing: each chunk
// is either the next one or must equal the one that is stored. So submitters of
// one input may overlap, and the first chunk of another input is refused.
type Submission struct {
	// Stored counts the chunks that the job had when it was opened.
	Stored int64

	store   *Store
	tickets *asynq.Client
	job     Job
	spec    tasks.Spec
	id      string // of this submitter
}

// A Job names one incarnation of a job: if the job is deleted and its ID is
// used again, this one is no such job.
type Job struct {
	ID    string
	token string
}

// A Chunk is the stored form of a [tasks.Chunk].
type Chunk struct {
	Index       int64
	Digest      uint64
	First, Last tasks.Place
	Input       []byte // not needed for a chunk that is stored already
}

// span is the part of a chunk's description that follows its digest.
type span struct {
	First tasks.Place `json:"first"`
	Last  tasks.Place `json:"last"`
}

const digestLength = 16

var createScript = redis.NewScript(prelude + `
local token, options, priority, retention, leaseTime = unpack(ARGV)
if not job.format then
  call('HSET', head, 'format', '1', 'token', token, 'options', options, 'priority', priority,
    'retention', retention, 'created', text(now), 'chunks', '0', 'total', '0', 'finished', '0')
  call('UNLINK', unpack(KEYS, 2)) -- in case an older job lost only its head
  call('ZADD', submitters, now + tonumber(leaseTime), token)
end
return {}`)

// Open makes the job id, or joins it if it exists with the same spec.
func (s *Store) Open(ctx context.Context, id string, spec tasks.Spec) (*Submission, error) {
	if err := CheckID(id); err != nil {
		return nil, err
	}
	spec, submitter := withDefaults(spec), rand.Text()
	_, err := s.run(ctx, createScript, id,
		submitter, encodeOptions(spec.Options), string(spec.Priority), spec.Retention.Milliseconds(), s.leaseTime.Milliseconds())
	if err != nil {
		return nil, err
	}
	found, err := s.Inspect(ctx, id)
	if err != nil {
		return nil, err
	}
	if err := checkSameSpec(found.Spec, spec); err != nil {
		return nil, jobError(id, err)
	}
	sub := &Submission{
		Stored: found.Chunks, store: s, tickets: asynq.NewClientFromRedisClient(s.redis),
		job: found.Job, spec: spec, id: submitter,
	}
	return sub, sub.Beat(ctx)
}

// submitScript returns a script that a live submitter runs.
func submitScript(body string) *redis.Script {
	return jobScript(`
local token, submitter, leaseTime = unpack(ARGV)
if job.token ~= token then return redis.error_reply('NOJOB replaced') end
if job.outcome == 'cancelled' then return redis.error_reply('CANCELLED job') end
local function stayAlive() call('ZADD', submitters, now + tonumber(leaseTime), submitter) end
` + body)
}

func (sub *Submission) run(ctx context.Context, script *redis.Script, args ...any) ([]string, error) {
	return sub.store.run(ctx, script, sub.job.ID, sub.args(args...)...)
}

func (sub *Submission) args(own ...any) []any {
	return append([]any{sub.job.token, sub.id, sub.store.leaseTime.Milliseconds()}, own...)
}

var beatScript = submitScript(`
if not job.sealed then
  evenIfFull()
  call('ZREMRANGEBYSCORE', submitters, '-inf', now)
  stayAlive()
  settle()
end
return {}`)

// Beat keeps the job from turning interrupted for another [LeaseTime].
func (sub *Submission) Beat(ctx context.Context) error {
	if _, err := sub.run(ctx, beatScript); err != nil {
		return err
	}
	return sub.store.Watch(ctx, sub.job.ID)
}

var appendScript = submitScript(`
local index, description, first, last = unpack(ARGV, 4)
if tonumber(index) < tonumber(job.chunks) then
  if string.sub(call('HGET', chunks, index) or '', 1, 16) == string.sub(description, 1, 16) then return {} end
  local place = first == last and 'word ' .. first or 'words ' .. first .. ' to ' .. last
  return redis.error_reply('CONFLICT the job has other input, which first differs in ' .. place)
end
if job.sealed then
  return redis.error_reply('CONFLICT the job has other input, which ends at word ' .. job.total)
end
if tonumber(index) > tonumber(job.chunks) or call('HEXISTS', inputs, index) == 0 then
  return redis.error_reply('LOST chunks')
end
call('HSET', chunks, index, description)
call('ZADD', waiting, now, index)
set('chunks', text(tonumber(index) + 1))
set('total', last)
unset('reason')
stayAlive()
settle()
return {text(now)}`)

// Append stores the next chunk and enqueues its ticket, or checks a chunk
// against the stored one. If only the ticket fails, the sweep sends another.
func (sub *Submission) Append(ctx context.Context, c *Chunk) error {
	reply, err := sub.runAppend(ctx, c)
	if err != nil || len(reply) == 0 {
		return err
	}
	issued, err := strconv.ParseInt(reply[0], 10, 64)
	if err != nil {
		return jobError(sub.job.ID, err)
	}
	ticket := tasks.Ticket{Job: sub.job.ID, Chunk: c.Index, Issued: issued}
	return sub.store.enqueue(ctx, sub.tickets, string(sub.spec.Priority), ticket)
}

var dropRefusedScript = redis.NewScript(`
local chunks, inputs = unpack(KEYS)
if redis.call('HEXISTS', chunks, ARGV[1]) == 1 then return 0 end
return redis.call('HDEL', inputs, ARGV[1])`)

// runAppend puts c's input in place, runs appendScript, and takes the input
// away again if that refused it, all in one transaction.
func (sub *Submission) runAppend(ctx context.Context, c *Chunk) ([]string, error) {
	places, _ := json.Marshal(span{c.First, c.Last}) // strings and integers always encode
	args := []any{c.Index, fmt.Sprintf("%0*x%s", digestLength, c.Digest, places), c.First.N, c.Last.N}
	if len(c.Input) == 0 {
		return sub.run(ctx, appendScript, args...)
	}
	s, id := sub.store, sub.job.ID
	chunks, inputs := s.partKey(id, "chunks"), s.partKey(id, "inputs")
	tx := s.redis.TxPipeline()
	put := tx.HSetNX(ctx, inputs, strconv.FormatInt(c.Index, 10), c.Input)
	// By its hash, a script might be missing halfway through.
	appended := appendScript.Eval(ctx, tx, s.jobKeys(id), sub.args(args...)...)
	dropRefusedScript.Eval(ctx, tx, []string{chunks, inputs}, c.Index)
	if _, err := tx.Exec(ctx); err != nil {
		return nil, jobError(id, explain(cmp.Or(put.Err(), err)))
	}
	return appended.StringSlice()
}

var sealScript = submitScript(`
local count = tonumber(ARGV[4])
if count < tonumber(job.chunks) then
  return redis.error_reply('CONFLICT the job has other input, which goes on to word ' .. job.total)
end
if count > tonumber(job.chunks) then return redis.error_reply('LOST chunks') end
if not job.sealed then
  call('UNLINK', submitters)
  unset('reason')
  set('sealed', text(now))
  settle()
end
return {}`)

// Seal says that the input ends after the given number of chunks.
func (sub *Submission) Seal(ctx context.Context, chunks int64) error {
	if _, err := sub.run(ctx, sealScript, chunks); err != nil {
		return err
	}
	return sub.store.Watch(ctx, sub.job.ID)
}

var leaveScript = submitScript(`
local reason = ARGV[4]
if not job.sealed then
  call('ZREM', submitters, submitter)
  if reason ~= '' then set('reason', reason) end
  settle()
end
return {}`)

// Leave gives up, so that the job turns interrupted at once if it has no other
// submitter. The reason, if any, is kept for its status.
func (sub *Submission) Leave(ctx context.Context, reason string) error {
	_, err := sub.run(ctx, leaveScript, reason)
	return err
}
