package worker

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"hydraq/core"
	"hydraq/internal/guard"
	"hydraq/tasks"
)

// decideFunc stands in for the solver.
type decideFunc func(ctx context.Context, text string) (core.Result, error)

func (f decideFunc) Decide(ctx context.Context, _ core.Kind, text []byte) (core.Result, error) {
	return f(ctx, string(text))
}

func (f decideFunc) chunkDecider() *chunkDecider {
	return &chunkDecider{guard.Around(func() (guard.Solver, error) { return f, nil })}
}

// sleepAndEcho takes as many seconds as the word says, and gives that as its value.
var sleepAndEcho decideFunc = func(ctx context.Context, text string) (core.Result, error) {
	seconds, _ := strconv.Atoi(text)
	select {
	case <-time.After(time.Duration(seconds) * time.Second):
		return core.Result{Verdict: core.Won, Value: text}, nil
	case <-ctx.Done():
		return core.Result{}, ctx.Err()
	}
}

// oneWordChunks yields a chunk for each word. The last comes with the error end.
func oneWordChunks(end error, words ...string) func(*tasks.Chunk) error {
	return func(chunk *tasks.Chunk) error {
		chunk.Add(&tasks.Entry{Kind: core.KindWord, Word: []byte(words[0])})
		if words = words[1:]; len(words) == 0 {
			return end
		}
		return nil
	}
}

func collectValues(values *[]string) func(*tasks.Chunk) error {
	return func(chunk *tasks.Chunk) error {
		for record := range chunk.Records() {
			*values = append(*values, record.Value)
		}
		return nil
	}
}

func TestPoolKeepsOrderAndAllCoresBusy(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		words, start := strings.Fields("9 5 1 1 2 4 5"), time.Now()
		var values []string
		err := newPool(3).run(t.Context(), sleepAndEcho.chunkDecider, oneWordChunks(io.EOF, words...), collectValues(&values))
		// The work is 27 s, and in this order three cores end it after 10.
		if err != nil || !slices.Equal(values, words) || time.Since(start) != 10*time.Second {
			t.Errorf("got %q, %v after %v", values, err, time.Since(start))
		}
	})
}

func TestPoolEmitsWhatCameBeforeAReadError(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		fault := errors.New("cut short")
		var values []string
		err := newPool(2).run(t.Context(), sleepAndEcho.chunkDecider, oneWordChunks(fault, "3", "2", "1"), collectValues(&values))
		if !errors.Is(err, fault) || !slices.Equal(values, []string{"3", "2", "1"}) {
			t.Errorf("got %q, %v", values, err)
		}
	})
}

func TestPoolStopsAtOnce(t *testing.T) {
	full := errors.New("disk full")
	for _, want := range []error{full, context.DeadlineExceeded} {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
			defer cancel()
			terminal := make(chan struct{})
			defer close(terminal)
			words, start := oneWordChunks(io.EOF, "1", "1000"), time.Now()
			next := func(chunk *tasks.Chunk) error {
				if words == nil {
					<-terminal
					return io.EOF
				}
				if words(chunk) != nil {
					words = nil
				}
				return nil
			}
			err := newPool(2).run(ctx, sleepAndEcho.chunkDecider, next, func(*tasks.Chunk) error {
				if errors.Is(want, full) {
					return full
				}
				return nil
			})
			if !errors.Is(err, want) || time.Since(start) > 2*time.Second {
				t.Errorf("got %v after %v, want %v", err, time.Since(start), want)
			}
		})
	}
}

func TestPoolReadsOnlySoFarAhead(t *testing.T) {
	const concurrency = 8
	// Besides the chunks in flight, one may be read and waiting for room.
	for size, want := range map[int]int64{1: chunksPerCore * concurrency, maxBytesInFlight * 2 / 5: 2 + 1} {
		synctest.Test(t, func(t *testing.T) {
			var read atomic.Int64
			word := make([]byte, size)
			next := func(chunk *tasks.Chunk) error {
				read.Add(1)
				chunk.Add(&tasks.Entry{Word: word, Fault: "not to be decided"})
				return nil
			}
			err := newPool(concurrency).run(t.Context(), sleepAndEcho.chunkDecider, next, func(*tasks.Chunk) error {
				synctest.Wait()
				return fmt.Errorf("read %d", read.Load())
			})
			if err.Error() != fmt.Sprint("read ", want) {
				t.Errorf("with words of %d bytes: %v chunks, want %d", size, err, want)
			}
		})
	}
}

func TestStoppedChunkHasNoResults(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	decider := decideFunc(func(context.Context, string) (core.Result, error) {
		cancel()
		return core.Result{Verdict: core.Won}, nil
	}).chunkDecider()
	var chunk tasks.Chunk
	chunk.Add(&tasks.Entry{})
	chunk.Add(&tasks.Entry{})
	if err := decider.decide(ctx, &chunk); !errors.Is(err, context.Canceled) || len(chunk.Results) > 0 {
		t.Errorf("got %v, %v", chunk.Results, err)
	}
}

func TestRunLocalUsesTheOptions(t *testing.T) {
	var verdicts []core.Verdict
	err := RunLocal(t.Context(), core.Options{Rank: 2}, 2, oneWordChunks(io.EOF, "[p, a2 t]", "[p, a2]", "a3"), func(chunk *tasks.Chunk) error {
		verdicts = append(verdicts, chunk.Results[0].Verdict)
		return nil
	})
	if err != nil || !slices.Equal(verdicts, []core.Verdict{core.Trivial, core.Nontrivial, core.Error}) {
		t.Errorf("got %v, %v", verdicts, err)
	}
	if RunLocal(t.Context(), core.Options{}, 0, nil, nil) == nil || RunLocal(t.Context(), core.Options{Rank: -1}, 1, nil, nil) == nil {
		t.Error("a wrong argument was taken")
	}
}
