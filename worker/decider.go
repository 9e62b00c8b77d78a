package worker

import (
	"context"
	"fmt"

	"hydraq/core"
	"hydraq/internal/guard"
	"hydraq/tasks"
)

// A chunkDecider decides chunks under one set of options, on one goroutine at
// a time. It keeps its buffers from chunk to chunk.
type chunkDecider struct{ words *guard.Decider }

func newChunkDecider(options core.Options) *chunkDecider {
	return &chunkDecider{guard.New(options)}
}

// decide sets chunk.Results. It fails, leaving the chunk with no results, only
// if ctx ends or the options or a kind are wrong.
func (d *chunkDecider) decide(ctx context.Context, chunk *tasks.Chunk) error {
	chunk.Results = chunk.Results[:0]
	for i := range chunk.Entries {
		result, err := d.words.Entry(ctx, &chunk.Entries[i])
		if err != nil {
			chunk.Results = chunk.Results[:0]
			return fmt.Errorf("deciding word %d: %w", chunk.First+int64(i), err)
		}
		chunk.Results = append(chunk.Results, result)
	}
	return nil
}
