// Package tasks holds what producers and workers agree on: the words of a
// corpus, the chunks in which they travel, and the records that come back.
package tasks

import "hydraq/core"

// An Entry is one word of a corpus, with the place it came from.
type Entry struct {
	File string    // empty unless the corpus has several sources
	Line int64     // where the word starts in its file, from 1
	ID   string    // the user's own label, if any
	Kind core.Kind // the question to ask of the word
	Word []byte    // as it was written, in UTF-8
	// Fault says why the entry could not be read from its file. Such an entry
	// is never decided: it becomes an error record with this reason.
	Fault string
}

// A Record is an entry with its result.
type Record struct {
	N int64 // counts the words of the corpus from 1
	Entry
	core.Result
}
