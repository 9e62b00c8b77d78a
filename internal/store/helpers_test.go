package store

import (
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/hibiken/asynq"

	"hydraq/core"
	"hydraq/internal/test/redistest"
	"hydraq/tasks"
)

const (
	testJob       = "job"
	wordsPerChunk = 10
)

// A rig is a store, with shorthand that fails the test on any error.
type rig struct {
	*Store
	t *testing.T
}

func newRig(t *testing.T) rig { return rigOn(t, redistest.Any(t), "test") }

func rigOn(t *testing.T, server *redistest.Server, namespace string) rig {
	s, err := New(server.Client(), namespace)
	if err != nil {
		t.Fatal(err)
	}
	return rig{s, t}
}

// doomed returns the same store for a party whose leases run out at once.
func (r rig) doomed() rig {
	s := *r.Store
	s.leaseTime = -time.Second
	return rig{&s, r.t}
}

func (r rig) ok(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatal(err)
	}
}

func (r rig) fails(err, want error) {
	r.t.Helper()
	if !errors.Is(err, want) {
		r.t.Fatalf("got error %v, want %v", err, want)
	}
}

func testChunk(index int64) *Chunk {
	first, last := index*wordsPerChunk+1, (index+1)*wordsPerChunk
	return &Chunk{
		Index: index, Digest: uint64(index) + 100, Input: fmt.Appendf(nil, "input\x00\xff%d", index),
		First: tasks.Place{N: first, Line: 2 * first}, Last: tasks.Place{N: last, Line: 2 * last},
	}
}

// open starts testJob, or joins it, and appends its first chunks.
func (r rig) open(spec tasks.Spec, chunks int64) *Submission {
	r.t.Helper()
	sub, err := r.Open(r.t.Context(), testJob, spec)
	r.ok(err)
	for index := range chunks {
		r.ok(sub.Append(r.t.Context(), testChunk(index)))
	}
	return sub
}

func (r rig) submit(spec tasks.Spec, chunks int64) {
	r.t.Helper()
	r.ok(r.open(spec, chunks).Seal(r.t.Context(), chunks))
}

func (r rig) claim(index int64) *Claim { return r.NewClaim(tasks.Ticket{Job: testJob, Chunk: index}) }

func (r rig) take(index int64) (*Claim, *Work) {
	r.t.Helper()
	claim := r.claim(index)
	work, err := claim.Take(r.t.Context())
	r.ok(err)
	if work == nil {
		r.t.Fatalf("chunk %d is not waiting", index)
	}
	return claim, work
}

func (r rig) commit(claim *Claim) (held bool) {
	r.t.Helper()
	tally := tasks.Tally{Counts: map[core.Verdict]int64{core.Trivial: wordsPerChunk - 1, core.Error: 1}, Verified: 2}
	held, err := claim.Commit(r.t.Context(), fmt.Appendf(nil, "results %d", claim.Chunk), tally)
	r.ok(err)
	return held
}

func (r rig) finish(indexes ...int64) {
	r.t.Helper()
	for _, index := range indexes {
		if claim, _ := r.take(index); !r.commit(claim) {
			r.t.Fatalf("chunk %d was not committed", index)
		}
	}
}

// expect checks the state of testJob, and its counts for so many committed chunks.
func (r rig) expect(state tasks.State, committed int64) *Snapshot {
	r.t.Helper()
	s, err := r.Inspect(r.t.Context(), testJob)
	r.ok(err)
	if s.State != state || s.Tally.Total() != committed*wordsPerChunk ||
		s.Tally.Counts[core.Error] != committed || s.Tally.Verified != 2*committed {
		r.t.Fatalf("the job is %s with %+v; want %s with %d chunks counted", s.State, s.Tally, state, committed)
	}
	return s
}

func (r rig) sweep() Recovery {
	r.t.Helper()
	recoveries, err := r.Sweep(r.t.Context(), true)
	r.ok(err)
	if len(recoveries) == 0 {
		return Recovery{Job: testJob}
	}
	return recoveries[0]
}

func (r rig) keys(pattern string) []string {
	r.t.Helper()
	keys, err := r.redis.Keys(r.t.Context(), pattern).Result()
	r.ok(err)
	slices.Sort(keys)
	return keys
}

// tickets returns the chunks that have tickets in a queue, front first.
func (r rig) tickets(lane string) []int64 {
	r.t.Helper()
	pending, err := asynq.NewInspectorFromRedisClient(r.redis).ListPendingTasks(r.queueName(lane), asynq.PageSize(10000))
	if !errors.Is(err, asynq.ErrQueueNotFound) {
		r.ok(err)
	}
	var chunks []int64
	for _, task := range pending {
		ticket, err := tasks.ParseTicket(task.Payload)
		r.ok(err)
		chunks = append(chunks, ticket.Chunk)
	}
	return chunks
}

func (r rig) part(name string) string { return r.partKey(testJob, name) }
