package worker_test

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"testing"

	"hydraq/core"
	"hydraq/tasks"
	"hydraq/worker"
)

// A wordQueue is a source of the words that it holds.
type wordQueue []string

func (q *wordQueue) Next(e *tasks.Entry) error {
	if len(*q) == 0 {
		return io.EOF
	}
	*e, *q = tasks.Entry{Word: []byte((*q)[0])}, (*q)[1:]
	return nil
}

func TestCheckUsesTheOptionsAndEndsWithEmit(t *testing.T) {
	enough := errors.New("enough")
	var got []string
	err := worker.Check(t.Context(), &wordQueue{"[p, a2 t]", "[p, a2]", "a3", "t"}, core.Options{Rank: 2}, 0, func(r *tasks.Record) error {
		if got = append(got, fmt.Sprintf("%d %s %s", r.N, r.Word, r.Verdict)); r.N == 3 {
			return enough
		}
		return nil
	})
	if want := []string{"1 [p, a2 t] trivial", "2 [p, a2] nontrivial", "3 a3 error"}; !errors.Is(err, enough) || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestRunLocalGivesBackEachChunkWhole(t *testing.T) {
	const slow = "[p, (a5 t)^1000000]" // so that its chunk is shared out
	chunks := []wordQueue{{slow, "t", slow, "t", slow}, {"1", "t"}}
	first := int64(0)
	next := func(chunk *tasks.Chunk) error {
		first += 100
		chunk.Reset(first)
		for e := new(tasks.Entry); chunks[0].Next(e) == nil; {
			chunk.Add(e)
		}
		if chunks = chunks[1:]; len(chunks) == 0 {
			return io.EOF
		}
		return nil
	}
	var got []string
	err := worker.RunLocal(t.Context(), core.Options{}, 2, next, func(chunk *tasks.Chunk) error {
		got = append(got, fmt.Sprintf("%d %d %d %s", chunk.First, len(chunk.Entries), len(chunk.Results), chunk.Results[1].Verdict))
		return nil
	})
	if want := []string{"100 5 5 nontrivial", "200 2 2 nontrivial"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
	if worker.RunLocal(t.Context(), core.Options{}, 0, nil, nil) == nil || worker.RunLocal(t.Context(), core.Options{Rank: -1}, 1, nil, nil) == nil {
		t.Error("a wrong argument was taken")
	}
}
