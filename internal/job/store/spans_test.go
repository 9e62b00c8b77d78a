package store

import (
	"errors"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"hydraq/core"
	"hydraq/internal/job/span"
	"hydraq/internal/test/redistest"
	"hydraq/tasks"
)

func TestHugeJobWritesOnlyAWindow(t *testing.T) {
	for name, start := range map[string]func(testing.TB) *redistest.Server{"miniredis": redistest.Mini, "any": redistest.Any} {
		t.Run(name, func(t *testing.T) {
			r := rigOn(t, start(t), "test")
			r.generate(1e15)
			r.sweep()
			if got := r.ticketed(); len(got) != Window(testCores) || r.expect(tasks.Queued, 0).Outstanding != int64(len(got))+1 {
				t.Fatalf("tickets for %v", got)
			}
			claim, work := r.takeSpan("0")
			commit := testCommit(work.Span)
			commit.Grain, commit.Took = 1<<40, time.Second
			_, err := claim.Commit(t.Context(), commit)
			r.ok(err)
			if _, next := r.takeSpan("0:6144"); next.Span.To != 6144+1<<40 || next.Span.Size != 1e15 {
				t.Errorf("the span after the commit is %+v", next.Span)
			}
		})
	}
}

func wordsCommit(s span.Span) *Commit {
	return &Commit{Finished: s, Records: []byte("r"), Tally: tasks.Tally{Counts: map[core.Verdict]int64{core.Won: s.To - s.From}}}
}

// A model is workers that do all that a worker may to one generated job, in any order.
type model struct {
	rig
	held map[*Claim]span.Span
}

func (m *model) takeOne(t *rapid.T) {
	if names := m.ticketed(); len(names) > 0 {
		claim, work := m.takeSpan(rapid.SampledFrom(names).Draw(t, "span"))
		m.held[claim] = work.Span
	}
}

func (m *model) pick(t *rapid.T) (*Claim, span.Span) {
	var claims []*Claim
	for claim := range m.held {
		claims = append(claims, claim)
	}
	if len(claims) == 0 {
		t.Skip()
	}
	slices.SortFunc(claims, func(a, b *Claim) int { return int(m.held[a].From - m.held[b].From) })
	claim := claims[rapid.IntRange(0, len(claims)-1).Draw(t, "claim")]
	s := m.held[claim]
	delete(m.held, claim)
	return claim, s
}

// divide commits a front, keeps a middle and releases an end, of which any two may be empty.
func (m *model) divide(t *rapid.T) {
	claim, s := m.pick(t)
	front, middle, end := s, s, s
	front.To = rapid.Int64Range(s.From, s.To).Draw(t, "finished")
	end.From = rapid.Int64Range(max(front.To, s.From+1), s.To).Draw(t, "released")
	middle.From, middle.To = front.To, end.From
	commit := &Commit{Finished: front}
	if front.To > front.From {
		commit = wordsCommit(front)
	}
	if middle.To > middle.From {
		commit.Keep = &middle
	}
	if end.To > end.From {
		commit.Release = []span.Span{end}
	}
	commit.Grain, commit.Took = rapid.Int64Range(1, 3000).Draw(t, "grain"), time.Second
	var err error
	for range rapid.IntRange(1, 2).Draw(t, "tries") {
		if _, err = claim.Commit(t.Context(), commit); !errors.Is(err, ErrNotHeld) {
			m.ok(err)
		}
	}
	if commit.Keep != nil && err == nil {
		m.held[claim] = middle
	}
}

func TestSpansAlwaysTileTheJob(t *testing.T) {
	const words = 5000
	r := newRig(t)
	rapid.Check(t, func(t *rapid.T) {
		r.ok(r.redis.FlushAll(t.Context()).Err())
		r.generate(words)
		m := &model{r, make(map[*Claim]span.Span)}
		t.Repeat(map[string]func(*rapid.T){
			"take": m.takeOne, "take again": m.takeOne, "divide": m.divide, "divide again": m.divide,
			"sweep": func(*rapid.T) { r.sweep() },
			"hand back": func(t *rapid.T) {
				claim, _ := m.pick(t)
				_ = claim.HandBack(t.Context(), Trouble{}) // an eviction may have taken it away
			},
			"evict": func(t *rapid.T) {
				key := rapid.SampledFrom([]string{"v1:results", "v1:waiting", "v2:spans"}).Draw(t, "key")
				if job, err := r.Inspect(t.Context(), testJob); err == nil && job.State != tasks.Done {
					r.ok(r.redis.Del(t.Context(), r.jobKey(testJob, key)).Err())
					r.sweep()
				}
			},
		})
		m.finishAll(t)
		var next span.Start
		for covered := int64(0); next.Part == 0; {
			decided, after, err := r.Read(t.Context(), r.job(), Reading{From: next})
			if r.ok(err); after == next {
				t.Fatalf("no records from %v on", next)
			}
			for _, d := range decided {
				if d.Span.From != covered {
					t.Fatalf("after unit %d comes %+v", covered, d.Span)
				}
				covered = d.Span.To
			}
			next = after
		}
		if job, err := r.Inspect(t.Context(), testJob); err != nil || job.Tally.Total() != words {
			t.Fatalf("%+v, %v", job, err)
		}
	})
}

func (m *model) finishAll(t *rapid.T) {
	for range 10_000 {
		for claim, s := range m.held {
			commit := wordsCommit(s)
			commit.Grain, commit.Took = 5000, time.Second
			_, _ = claim.Commit(t.Context(), commit) // an eviction may have taken it away
		}
		clear(m.held)
		if job, err := m.Inspect(t.Context(), testJob); err == nil && job.State == tasks.Done {
			return
		}
		m.sweep()
		for _, name := range m.ticketed() {
			claim, work := m.takeSpan(name)
			m.held[claim] = work.Span
		}
	}
	t.Fatal("the job does not end")
}

func TestReadSaysWhenItsPlaceIsGone(t *testing.T) {
	r := newRig(t)
	r.generate(5000)
	_, _, err := r.Read(t.Context(), r.job(), Reading{From: span.Start{From: 7}})
	r.fails(err, ErrRecut)
}

func TestCommitIsRefusedIfRedisHasLostAnEarlierCut(t *testing.T) {
	r := newRig(t)
	r.generate(100)
	claim, work := r.take(0)
	front := work.Span
	front.To = 1 // as its worker believes
	_, err := claim.Commit(t.Context(), wordsCommit(front))
	r.fails(err, ErrNotHeld)
	r.expect(tasks.Running, 0)
	if _, again := r.take(0); again.Span != work.Span {
		t.Errorf("the span is now %+v", again.Span)
	}
}

func TestPausedJobIssuesNothing(t *testing.T) {
	r := newRig(t)
	r.submit(tasks.Spec{Retention: time.Hour}, 3)
	r.finish(0)
	r.take(1)
	if state, err := r.Pause(t.Context(), r.job()); state != tasks.Paused {
		t.Fatal(state, err)
	}
	if r.sweep(); r.isWaiting(1) || r.isWaiting(2) || len(r.ticketed()) > 0 || !r.expect(tasks.Paused, 1).Expires.IsZero() {
		t.Fatalf("a paused job runs or expires; tickets %v", r.ticketed())
	}
	if state, err := r.Resume(t.Context(), r.job()); state != tasks.Running || len(r.ticketed()) == 0 {
		t.Fatal(state, err, r.ticketed())
	}
	r.finish(1, 2)
	if state, _ := r.Pause(t.Context(), r.job()); state != tasks.Done {
		t.Errorf("a done job became %s", state)
	}
}

func TestInputOfAnotherSizeIsNotTakenForTheClaims(t *testing.T) {
	r := newRig(t)
	r.submit(tasks.Spec{}, 1)
	_, work := r.takeSpan("0")
	input := make([]byte, work.InputBytes+1)
	r.ok(r.ReadInput(t.Context(), testJob, 0, input[:work.InputBytes]))
	if string(input[:work.InputBytes]) != string(work.Input) {
		t.Errorf("read %q, want %q", input, work.Input)
	}
	r.fails(r.ReadInput(t.Context(), testJob, 0, input), ErrNotHeld)
	if err := r.ReadInput(t.Context(), testJob, 0, input[:work.InputBytes-1]); err == nil {
		t.Error("a longer input is cut short")
	}
}

func TestInputOfACutChunkIsDroppedWithItsLastSpan(t *testing.T) {
	r := newRig(t)
	r.submit(tasks.Spec{}, 1)
	between := func(from, to int64) span.Span {
		return span.Span{Start: span.Start{From: from}, To: to, Size: wordsPerChunk}
	}
	for i, s := range []span.Span{between(0, 3), between(6, wordsPerChunk), between(3, 6)} {
		claim, work := r.takeSpan(s.Name())
		commit := testCommit(s)
		if commit.DropInput = true; i == 0 {
			commit.Release = []span.Span{between(3, 6), between(6, wordsPerChunk)}
		}
		_, err := claim.Commit(t.Context(), commit)
		r.ok(err)
		if err := r.ReadInput(t.Context(), testJob, 0, make([]byte, work.InputBytes)); (err != nil) != (i == 2) {
			t.Errorf("after commit %d, fetching the input gives %v", i, err)
		}
	}
}
