package worker

import (
	"context"
	"fmt"

	"hydraq/core"
	"hydraq/tasks"
)

// wordDecider is the part of [core.Decider] that a chunkDecider needs.
type wordDecider interface {
	Decide(ctx context.Context, kind core.Kind, text []byte) (core.Result, error)
}

// A chunkDecider decides chunks under one set of options, on one goroutine at
// a time. It keeps its buffers from chunk to chunk.
type chunkDecider struct {
	newWords func() (wordDecider, error)
	words    wordDecider // nil at first and after a panic, which may leave it in any state
}

func newChunkDecider(options core.Options) *chunkDecider {
	return &chunkDecider{newWords: func() (wordDecider, error) { return core.NewDecider(options) }}
}

// decide sets chunk.Results. It fails, leaving the chunk with no results, only
// if ctx ends or the options or a kind are wrong.
func (d *chunkDecider) decide(ctx context.Context, chunk *tasks.Chunk) error {
	chunk.Results = chunk.Results[:0]
	for i := range chunk.Entries {
		result, err := d.decideEntry(ctx, &chunk.Entries[i])
		if err != nil {
			chunk.Results = chunk.Results[:0]
			return fmt.Errorf("deciding word %d: %w", chunk.First+int64(i), err)
		}
		chunk.Results = append(chunk.Results, result)
	}
	return nil
}

func (d *chunkDecider) decideEntry(ctx context.Context, e *tasks.Entry) (result core.Result, err error) {
	if err := ctx.Err(); err != nil {
		return core.Result{}, err
	}
	if e.Fault != "" {
		return core.Result{Verdict: core.Error, Reason: e.Fault}, nil
	}
	if d.words == nil {
		words, err := d.newWords()
		if err != nil {
			return core.Result{}, err
		}
		d.words = words
	}
	defer func() {
		if cause := recover(); cause != nil {
			d.words = nil
			result = core.Result{Verdict: core.Error, Reason: fmt.Sprintf("internal error, please report this word: %v", cause)}
		}
	}()
	return d.words.Decide(ctx, e.Kind, e.Word)
}
