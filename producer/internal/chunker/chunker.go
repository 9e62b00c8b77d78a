// Package chunker cuts a corpus into the chunks in which it is stored.
package chunker

import (
	"errors"
	"io"

	"hydraq/tasks"
)

// Where chunks end is part of the stored format: a job can be resumed only by
// a producer that cuts its corpus in the same places.
const (
	singleChunks  = 64   // the first chunks have one word each, so that a few heavy words spread over all workers
	maxChunkWords = 8192 // bounds the memory for a chunk of tiny words
)

// Sizes says how large the chunks after the single words are.
type Sizes struct {
	growthDivisor int64 // a chunk has one more than this fraction of the words since those
	maxWeight     int   // it ends once the [weight] of its words reaches this
	sampleEvery   int64 // past its first words, only one in so many is searched for powers
}

var (
	// Small chunks can pass through a small Redis. Programs before store format 3 make no others.
	Small = Sizes{growthDivisor: 16, maxWeight: maxWordWeight, sampleEvery: 1}
	// Large chunks are fewer, and any chunk costs about a millisecond of calls to Redis.
	// If one proves to hold over a second of work, its worker shares it.
	Large = Sizes{growthDivisor: 2, maxWeight: 4 << 20, sampleEvery: 16}
)

// weigh returns what a word adds to a chunk that has so many words before it. Its
// bytes always count, since they bound the chunk's memory.
func (s Sizes) weigh(word []byte, before int64) int {
	const unsampledWords = 64 // heavy words fill a chunk sooner than that
	switch {
	case before < unsampledWords:
		return weight(word)
	case before%s.sampleEvery == 0:
		return len(word) + int(s.sampleEvery)*(weight(word)-len(word))
	}
	return len(word)
}

// A Source yields the entries of a corpus in order.
type Source interface {
	// Next overwrites e with the next entry, or returns io.EOF at the end.
	// e.Word need only stay valid until the next call.
	Next(e *tasks.Entry) error
}

// A Cutter cuts a corpus into chunks. The cuts depend on its sizes and the entries alone.
type Cutter struct {
	source Source
	sizes  Sizes
	entry  tasks.Entry
	words  int64 // read so far
	err    error // what ended the source
}

// NewCutter returns a cutter at the start of source.
func NewCutter(source Source, sizes Sizes) *Cutter { return &Cutter{source: source, sizes: sizes} }

// Words returns the number of entries in the chunks so far.
func (c *Cutter) Words() int64 { return c.words }

// Next calls add with each entry of the next chunk, which is never empty, or returns io.EOF.
//
// If the source fails, add has had the entries before the fault. They may be
// decided but not stored, for the mended source would give a longer chunk.
func (c *Cutter) Next(add func(*tasks.Entry)) error {
	start := c.words
	end := start + min(1+max(start-singleChunks, 0)/c.sizes.growthDivisor, maxChunkWords)
	for total := 0; c.err == nil && c.words < end && total < c.sizes.maxWeight; {
		if c.err = c.source.Next(&c.entry); c.err == nil {
			total += c.sizes.weigh(c.entry.Word, c.words-start) + len(c.entry.ID) + len(c.entry.Fault)
			c.words++
			add(&c.entry)
		}
	}
	if errors.Is(c.err, io.EOF) && c.words > start {
		return nil
	}
	return c.err
}

// A Chunker is a [Cutter] of [Small] chunks that keeps the entries.
type Chunker struct{ cutter Cutter }

// New returns a chunker at the start of source.
func New(source Source) *Chunker { return &Chunker{*NewCutter(source, Small)} }

// Next replaces chunk with the next one, as [Cutter.Next] gives it.
func (c *Chunker) Next(chunk *tasks.Chunk) error {
	chunk.Reset(c.cutter.words + 1)
	return c.cutter.Next(chunk.Add)
}
