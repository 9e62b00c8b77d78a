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
	singleChunks   = 64      // the first chunks have one word each, so that a few heavy words spread over all workers
	maxChunkWords  = 8192    // bounds the memory for a chunk of tiny words
	maxChunkWeight = 2 << 20 // milliseconds of work, against which a trip through Redis is cheap
)

// A Growth says how soon chunks reach their full size. After the single words, a
// chunk has one more than 1/Growth of the words since those.
type Growth int64

const (
	// Quick reaches the full size within 25 chunks. A worker shares any that prove slow.
	Quick Growth = 2
	// Slow takes up to 160 chunks. Programs before store format 3 have no other.
	Slow Growth = 16
)

// A Source yields the entries of a corpus in order.
type Source interface {
	// Next overwrites e with the next entry, or returns io.EOF at the end.
	// e.Word need only stay valid until the next call.
	Next(e *tasks.Entry) error
}

// A Cutter cuts a corpus into chunks. The cuts depend on its growth and the entries alone.
type Cutter struct {
	source Source
	growth Growth
	entry  tasks.Entry
	words  int64 // read so far
	err    error // what ended the source
}

// NewCutter returns a cutter at the start of source.
func NewCutter(source Source, growth Growth) *Cutter { return &Cutter{source: source, growth: growth} }

// Words returns the number of entries in the chunks so far.
func (c *Cutter) Words() int64 { return c.words }

// Next calls add with each entry of the next chunk, which is never empty, or returns io.EOF.
//
// If the source fails, add has had the entries before the fault. They may be
// decided but not stored, for the mended source would give a longer chunk.
func (c *Cutter) Next(add func(*tasks.Entry)) error {
	start := c.words
	end := start + min(1+max(start-singleChunks, 0)/int64(c.growth), maxChunkWords)
	for total := 0; c.err == nil && c.words < end && total < maxChunkWeight; {
		if c.err = c.source.Next(&c.entry); c.err == nil {
			c.words++
			total += weight(c.entry.Word) + len(c.entry.ID) + len(c.entry.Fault)
			add(&c.entry)
		}
	}
	if errors.Is(c.err, io.EOF) && c.words > start {
		return nil
	}
	return c.err
}

// A Chunker is a [Cutter] of [Slow] growth that keeps the entries.
type Chunker struct{ cutter Cutter }

// New returns a chunker at the start of source.
func New(source Source) *Chunker { return &Chunker{*NewCutter(source, Slow)} }

// Next replaces chunk with the next one, as [Cutter.Next] gives it.
func (c *Chunker) Next(chunk *tasks.Chunk) error {
	chunk.Reset(c.cutter.words + 1)
	return c.cutter.Next(chunk.Add)
}
