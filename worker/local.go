package worker

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"

	"golang.org/x/sync/semaphore"

	"hydraq/core"
	"hydraq/internal/guard"
	"hydraq/tasks"
)

const (
	// chunksPerCore lets the other cores run ahead while the oldest chunk is slow.
	chunksPerCore = 3
	// maxBytesInFlight bounds the chunks that are read but not yet emitted.
	// A chunk that is larger by itself runs alone.
	maxBytesInFlight = 96 << 20
	// bytesPerEntry is about what an entry and its result take besides their text.
	bytesPerEntry = 160
)

// RunLocal decides chunks in this process, as workers would, on concurrency
// goroutines. Its memory does not grow with the number of chunks.
//
// next fills a chunk, or returns io.EOF after the last. emit is given each
// chunk with its results, in order, and must not keep it. If next fails, what it
// left in the chunk is still decided and emitted, and RunLocal returns its error.
//
// When ctx ends or emit fails, RunLocal does not wait for a call of next that is
// under way, since that may be blocked on a terminal or a pipe.
func RunLocal(ctx context.Context, options core.Options, concurrency int, next, emit func(*tasks.Chunk) error) error {
	if concurrency < 1 {
		return fmt.Errorf("concurrency must be at least 1, not %d", concurrency)
	}
	if err := options.Validate(); err != nil {
		return err
	}
	return newPool(concurrency).run(ctx, func() *chunkDecider { return newChunkDecider(options) }, next, emit)
}

// A slot carries one chunk at a time through a pool.
type slot struct {
	chunk   tasks.Chunk
	cost    int64      // what it holds of pool.bytes
	readErr error      // not nil in the last slot
	decided chan error // receives once for each chunk
}

// A pool passes a fixed set of slots round. Each channel has room for all of
// them, so no send blocks.
type pool struct {
	concurrency int
	free        chan *slot
	undecided   chan *slot
	inOrder     chan *slot
	bytes       *semaphore.Weighted
}

func newPool(concurrency int) *pool {
	slots := chunksPerCore * concurrency
	p := &pool{
		concurrency: concurrency,
		free:        make(chan *slot, slots),
		undecided:   make(chan *slot, slots),
		inOrder:     make(chan *slot, slots),
		bytes:       semaphore.NewWeighted(maxBytesInFlight),
	}
	for range slots {
		p.free <- &slot{decided: make(chan error, 1)}
	}
	return p
}

func (p *pool) run(ctx context.Context, newDecider func() *chunkDecider, next, emit func(*tasks.Chunk) error) error {
	var running sync.WaitGroup
	defer running.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	go p.read(ctx, next)
	running.Go(func() { guard.TrimMemory(ctx) })
	for range p.concurrency {
		running.Go(func() { p.decide(ctx, newDecider()) })
	}
	return p.emit(ctx, emit)
}

func (p *pool) read(ctx context.Context, next func(*tasks.Chunk) error) {
	for more := true; more; {
		s, err := receive(ctx, p.free)
		if err != nil {
			return
		}
		s.readErr = next(&s.chunk)
		more = s.readErr == nil
		s.cost = footprint(&s.chunk)
		if p.bytes.Acquire(ctx, s.cost) != nil {
			return
		}
		p.inOrder <- s
		p.undecided <- s
	}
}

func footprint(chunk *tasks.Chunk) int64 {
	return min(int64(chunk.Size()+bytesPerEntry*len(chunk.Entries)), maxBytesInFlight)
}

func (p *pool) decide(ctx context.Context, decider *chunkDecider) {
	for {
		s, err := receive(ctx, p.undecided)
		if err != nil {
			return
		}
		s.decided <- decider.decide(ctx, &s.chunk)
	}
}

func (p *pool) emit(ctx context.Context, emit func(*tasks.Chunk) error) error {
	for {
		s, err := p.nextDecided(ctx)
		if err == nil && len(s.chunk.Entries) > 0 {
			err = emit(&s.chunk)
		}
		switch {
		case err != nil:
			return err
		case errors.Is(s.readErr, io.EOF):
			return nil
		case s.readErr != nil:
			return s.readErr
		}
		s.chunk.Reset(0)
		p.bytes.Release(s.cost)
		p.free <- s
	}
}

func (p *pool) nextDecided(ctx context.Context) (*slot, error) {
	s, err := receive(ctx, p.inOrder)
	if err != nil {
		return nil, err
	}
	select {
	case err := <-s.decided:
		return s, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func receive(ctx context.Context, slots <-chan *slot) (*slot, error) {
	select {
	case s := <-slots:
		return s, ctx.Err()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
