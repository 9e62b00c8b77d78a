package local

import (
	"cmp"
	"sync"
	"time"

	"hydraq/tasks"
)

// linger is how long a chunk may wait to fill while words come thick and fast.
const linger = 2 * time.Millisecond

// A feed reads a source that may pause, on a goroutine of its own. The words that
// have come can so be taken while a read waits for the next, which may itself be
// waiting for their records.
type feed struct {
	source Source
	words  *int64 // counts the words that were taken, here and before

	mu      sync.Mutex
	changed sync.Cond
	begun   bool
	entries entryList // the words that are read and not taken
	room    room      // in entries
	busy    bool      // words came faster than they were taken, the last time
	err     error     // what ended the feed
}

func newFeed(source Source, words *int64) *feed {
	f := &feed{source: source, words: words}
	f.changed.L = &f.mu
	return f
}

// take fills an empty chunk with the words that have come, having waited for one.
// With the last of them it returns the error that ended the source.
func (f *feed) take(c *chunk) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if !f.begun && f.err == nil {
		f.begun, f.room = true, roomAfter(*f.words)
		go f.read()
	}
	for f.entries.len() == 0 && f.err == nil {
		f.changed.Wait()
	}
	if f.busy && !f.room.isFull() && f.err == nil {
		timer := time.AfterFunc(linger, f.wake)
		f.changed.Wait()
		timer.Stop()
	}
	c.entries, f.entries = f.entries, c.entries
	c.first = *f.words + 1
	*f.words += int64(c.len())
	f.room, f.busy = roomAfter(*f.words), c.len() > fewWords
	f.changed.Broadcast()
	return f.err
}

// fewWords is the most that a program is taken to ask before it waits for the answers.
const fewWords = 8

func (f *feed) read() {
	for e := new(tasks.Entry); ; {
		if err := f.source.Next(e); err != nil {
			f.end(err)
			return
		}
		if !f.add(e) {
			return
		}
	}
}

// add keeps an entry, waits until there is room for another, and reports whether the feed goes on.
func (f *feed) add(e *tasks.Entry) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.entries.add(e)
	f.room.add(e)
	if f.entries.len() == 1 || f.room.isFull() {
		f.changed.Broadcast()
	}
	for f.room.isFull() && f.err == nil {
		f.changed.Wait()
	}
	return f.err == nil
}

func (f *feed) wake() {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.changed.Broadcast()
}

// end ends the feed. A read that is under way is its last.
func (f *feed) end(err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.err = cmp.Or(f.err, err)
	f.changed.Broadcast()
}
