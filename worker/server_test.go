package worker

import (
	"context"
	"io"
	"log/slog"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"hydraq/core"
	"hydraq/internal/guard"
	"hydraq/internal/test/clitest"
	"hydraq/internal/test/redistest"
	"hydraq/producer"
	"hydraq/tasks"
)

// A scriptedDecider calls a function for each word, and finds it trivial.
type scriptedDecider func(word string)

func (d scriptedDecider) Decide(_ context.Context, _ core.Kind, text []byte) (core.Result, error) {
	d(string(text))
	return core.Result{Verdict: core.Trivial}, nil
}

type wordList []string

func (w *wordList) Next(e *tasks.Entry) error {
	if len(*w) == 0 {
		return io.EOF
	}
	*e, *w = tasks.Entry{Kind: core.KindWord, Word: []byte((*w)[0])}, (*w)[1:]
	return nil
}

// serve submits words as the job "job", calls prepare, and returns the results
// that a server with four cores and this decider gives.
func serve(t *testing.T, words wordList, decider scriptedDecider, prepare func(Config)) []core.Result {
	t.Helper()
	ok := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	config := Config{Redis: redistest.Any(t).Client(), Namespace: "test", Concurrency: 4, Log: slog.New(slog.DiscardHandler)}
	ctx, cancel := context.WithTimeout(t.Context(), clitest.Patience)
	var running sync.WaitGroup
	defer running.Wait()
	defer cancel()

	client, err := producer.NewClient(config.Redis, config.Namespace, config.Log)
	ok(err)
	_, err = client.Submit(ctx, producer.Request{ID: "job"}, &words)
	ok(err)
	prepare(config)
	s, err := newServer(config)
	ok(err)
	s.newDecider = func(core.Options) *chunkDecider {
		return &chunkDecider{guard.Around(func() (guard.Solver, error) { return decider, nil })}
	}
	running.Go(func() {
		if err := s.run(ctx); err != nil {
			t.Error(err)
		}
	})

	job, err := client.Job(ctx, "job")
	ok(err)
	var results []core.Result
	ok(job.Collect(ctx, producer.CollectOptions{Wait: true}, func(chunk *tasks.Chunk) error {
		results = append(results, chunk.Results...)
		return nil
	}))
	if job.Status().State != tasks.Done {
		t.Fatalf("the job is %s", job.Status().State)
	}
	return results
}

func TestPanicInAWorkerCostsOneWord(t *testing.T) {
	const count, cursed = 1000, 900 // in a chunk of many
	words := strings.Fields(strings.Repeat("t ", count))
	words[cursed] = "cursed"
	results := serve(t, words, func(word string) {
		if word == "cursed" {
			panic("the curse")
		}
	}, func(Config) {})
	for i, result := range results {
		if (result.Verdict == core.Trivial) == (i == cursed) {
			t.Errorf("word %d: %+v", i+1, result)
		}
	}
	if len(results) != count || !strings.Contains(results[cursed].Reason, "the curse") {
		t.Errorf("%d results, and %+v", len(results), results[cursed])
	}
}

func TestSuspectChunksRunAlone(t *testing.T) {
	words := strings.Fields(strings.Repeat("t ", 30))
	words[5], words[6] = "suspect", "suspect"
	var running atomic.Int32
	serve(t, words, func(word string) {
		before := running.Add(1)
		time.Sleep(20 * time.Millisecond)
		if after := running.Add(-1); word == "suspect" && (before != 1 || after != 0) {
			t.Error("a suspect chunk had company")
		}
	}, func(config Config) {
		if err := config.Redis.HSet(t.Context(), "hydraq:test:job:{job}:v1:losses", "5", 2, "6", 2).Err(); err != nil {
			t.Fatal(err)
		}
	})
}
