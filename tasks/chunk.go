package tasks

import (
	"iter"

	"hydraq/core"
	"hydraq/internal/job/codec"
	"hydraq/internal/words/chunkbuf"
)

// A Chunk is a run of consecutive entries of a corpus.
// The zero value is empty. A chunk may be filled again and again, and then
// reuses its memory; it is not safe for concurrent use.
type Chunk struct {
	First   int64 // the N of Entries[0]
	Entries []Entry
	// Results is empty until the chunk is decided, and then has one result for each entry.
	Results []core.Result
	// Numbers is empty unless the chunk holds only some records of its run, as
	// when a job keeps only some verdicts. It then has the N of each entry.
	Numbers []int64

	words []byte // holds the words that were added
	// These are for the deprecated methods.
	coder  codec.Coder
	writer codec.EntryWriter
}

// Reset empties c for the entries from number first on.
func (c *Chunk) Reset(first int64) {
	clear(c.Entries)
	clear(c.Results)
	*c = Chunk{
		First:   first,
		Entries: c.Entries[:0],
		Results: c.Results[:0],
		words:   chunkbuf.Reuse(c.words),
		Numbers: c.Numbers[:0],
		coder:   c.coder,
		writer:  c.writer,
	}
	c.writer.Reset(first)
	c.coder.Trim()
}

// Add appends a copy of e, which does not share e.Word.
func (c *Chunk) Add(e *Entry) {
	start := len(c.words)
	c.words = append(chunkbuf.Grow(c.words, len(e.Word)), e.Word...)
	c.Entries = append(chunkbuf.Grow(c.Entries, 1), *e)
	c.Entries[len(c.Entries)-1].Word = c.words[start:len(c.words):len(c.words)]
}

// Size returns the number of bytes in the words of c.
func (c *Chunk) Size() int {
	size := 0
	for i := range c.Entries {
		size += len(c.Entries[i].Word)
	}
	return size
}

// Records joins the entries of a decided chunk with their results.
// Each record is valid until the next is yielded.
func (c *Chunk) Records() iter.Seq[*Record] {
	return func(yield func(*Record) bool) {
		var record Record
		for i := range c.Results {
			record.N, record.Entry, record.Result = c.First+int64(i), c.Entries[i], c.Results[i]
			if len(c.Numbers) > 0 {
				record.N = c.Numbers[i]
			}
			if !yield(&record) {
				return
			}
		}
	}
}
