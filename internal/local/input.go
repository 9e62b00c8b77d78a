package local

import (
	"errors"
	"io"

	"hydraq/tasks"
)

// An Input is a corpus that one [Run] can read.
type Input struct {
	parts []part
	feeds []*feed // which end with the run
}

// A part is one input of a run, such as a file or a generator, or what is still unread of one.
type part interface {
	// split cuts off a front, so that one core can load it while another loads the
	// rest. The rest is nil if the part cannot be cut. It runs under the schedule's lock.
	split() (front, rest part)
	// load fills c with the first words, and returns what is left after them, or nil.
	// If it fails, c has the words before the fault.
	load(c *chunk) (rest part, err error)
	// sequential reports that the part can be loaded only after all the words before
	// it are counted. Such a load may also wait for ever, so no core is given it.
	sequential() bool
}

// A chunk is the words of one load. Its memory is used again for later loads.
type chunk struct {
	first int64 // the N of its first word
	// The words are either entries or generated letters.
	entries entryList
	letters generated
	// join, if not nil, numbers the words and their lines, which is possible only once every
	// chunk before this one is loaded and joined. It runs under the schedule's lock.
	join       func()
	lineOffset int64   // is added to the lines of the entries
	from, to   float64 // its place in the corpus, on the scale of [Outcome.Progress]

	bytes int // what it adds to the schedule's chunkBytes
	spans int // how many spans still need its words
}

func (c *chunk) reset() {
	c.entries.reset()
	c.letters.reset()
	*c = chunk{entries: c.entries, letters: c.letters}
}

func (c *chunk) len() int { return c.entries.len() + len(c.letters.ends) }

func (c *chunk) size() int { return c.entries.size() + len(c.letters.all) }

// A Source overwrites e with the next entry, or returns io.EOF at the end.
type Source interface{ Next(e *tasks.Entry) error }

// Entries returns the input that a source yields. The source may pause: the words
// that it has yielded are decided meanwhile.
func Entries(source Source) Input {
	f := newFeed(source, new(int64))
	return Input{parts: []part{stream(f.take)}, feeds: []*feed{f}}
}

// fill reads a chunk of the entries after so many words, and counts them.
func fill(c *chunk, source Source, words *int64) error {
	c.first = *words + 1
	for e, room := new(tasks.Entry), roomAfter(*words); !room.isFull(); *words++ {
		if err := source.Next(e); err != nil {
			return err
		}
		c.entries.add(e)
		room.add(e)
	}
	return nil
}

// A room is what a chunk can still take.
type room struct{ words, bytes int }

// roomAfter returns the room in the chunk that follows so many words. The first
// chunks have one word each, so that a few slow words go to as many cores.
func roomAfter(words int64) room {
	const singles, growthDivisor, maxWords, maxBytes = 64, 16, 8192, 1 << 20
	return room{int(min(1+max(words-singles, 0)/growthDivisor, maxWords)), maxBytes}
}

func (r *room) add(e *tasks.Entry) {
	r.words--
	r.bytes -= len(e.Word) + len(e.ID) + len(e.Fault)
}

func (r *room) isFull() bool { return r.words <= 0 || r.bytes <= 0 }

// Chunks returns the input of a function that fills a chunk, or returns io.EOF after the last.
func Chunks(next func(*tasks.Chunk) error) Input {
	var filled tasks.Chunk
	return Input{parts: []part{stream(func(c *chunk) error {
		filled.Reset(0)
		err := next(&filled)
		c.first = filled.First
		for i := range filled.Entries {
			c.entries.add(&filled.Entries[i])
		}
		return err
	})}}
}

// A stream is a part that can be read only from its start.
type stream func(*chunk) error

func (s stream) split() (front, rest part) { return s, nil }

func (s stream) sequential() bool { return true }

func (s stream) load(c *chunk) (rest part, err error) {
	switch err := s(c); {
	case err == nil:
		return s, nil
	case errors.Is(err, io.EOF):
		return nil, nil
	default:
		return nil, err
	}
}
