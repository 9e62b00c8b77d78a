// Package tasks holds what producers and workers agree on: the words of a
// corpus, the chunks in which they travel, and the records that come back.
//
// # Stored formats
//
// A chunk is stored as two blobs, its entries and its results. Numbers are the
// varints of encoding/binary, unsigned unless marked; a string is its length
// and its bytes.
//
//	entries = 'E' version section(labels) section(words)
//	results = 'R' version section(first count result...)
//	version = the byte 1
//	section = length, a block of that length, and its CRC-32C (little-endian)
//	block   = an S2 block, or the byte 0 and then: the length n of the text, its
//	          last n mod 8 bytes, an index (2 bytes, little-endian) for each 8
//	          bytes before those, and the 8-byte pieces that the indices name
//	labels  = first count label...
//	label   = flags, line minus the line before (signed), length of the word,
//	          then the strings that flags names: 1 file, 2 kind, 4 id, 8 fault
//	words   = the words, end to end
//	result  = verdict flags, then what flags names: 1 value, 2 reason, 4 column;
//	          8 means verified
//
// A label with no file or kind repeats that of the label before. A verdict is
// its place, from 0, in: trivial, nontrivial, member, nonmember, positive, zero,
// negative, invalid, won, error, undecided, mismatch.
package tasks

import (
	"hydraq/core"
	"hydraq/internal/entry"
)

// An Entry is one word of a corpus, with the place it came from. Its fields are
//
//	File  string    // empty unless the corpus has several sources
//	Line  int64     // where the word starts in its file, from 1
//	ID    string    // the user's own label, if any
//	Kind  core.Kind // the question to ask; core.KindWord if empty
//	Word  []byte    // as it was written, in UTF-8
//	Fault string    // why it could not be read, which makes its record an error
type Entry = entry.Entry

// A Record is an entry with its result.
type Record struct {
	N int64 // counts the words of the corpus from 1
	Entry
	core.Result
}
