// Package read holds a reader for each format of a corpus. A reader is told
// what its text is, and guesses nothing.
//
// What is wrong with one word becomes the Fault of its entry. What leaves the
// rest of a file in doubt is an error, and the word at that place is not yielded.
package read

import (
	"bytes"
	"fmt"

	"hydraq/internal/corpus/scan"
	"hydraq/internal/entry"
)

// A Format is a way to lay out words in a file.
type Format string

// The formats.
const (
	Auto  Format = "auto"  // told from the content and the name
	Text  Format = "text"  // one word a line
	CSV   Format = "csv"   // a table with a header, separated by commas, semicolons or tabs
	JSONL Format = "jsonl" // JSON objects or strings, one a line or in an array
	GAP   Format = "gap"   // [ w1, w2, … ]

	Arguments Format = "arguments" // words that came one by one
)

// The names of the columns, and of the JSON members, that are read.
const (
	WordColumn = "word"
	idColumn   = "id"
	kindColumn = "kind"
)

// Options says what a text is.
type Options struct {
	Format Format // not Auto
	Column string
}

// A Reader reads the entries of one text.
type Reader interface {
	// Step reads on, and reports whether it found an entry. If so it has set Line,
	// ID, Word and Fault in e, which held the defaults, and Kind if the text gives one.
	// It returns io.EOF at the end.
	Step(e *entry.Entry) (found bool, err error)
}

// Window is how many bytes before a line may bear on whether a record starts there.
const Window = 8 << 10

// A Cutter is a reader that can start in the middle of its text. A record is what
// lies between two boundaries, and holds any number of entries.
type Cutter interface {
	Reader
	// AtBoundary reports whether a new reader could take over. That is only so at
	// the start of a line, or at the end.
	AtBoundary() bool
	// Resync is for a reader that was started at any byte. Once it has read a
	// [Window], its boundaries are those of a reader of the whole text.
	Resync()
	// Uncut reports that the text so far has something that makes it unfit for cutting.
	Uncut() bool
}

// New returns the reader for in.
func New(in *scan.Scanner, options Options) (Reader, error) {
	switch options.Format {
	case CSV:
		return newCSVReader(in, options.Column)
	case JSONL:
		return &jsonReader{jsonScanner: jsonScanner{in: in}, column: options.Column}, nil
	case GAP:
		return &gapReader{in: in}, nil
	case Text:
		return &textReader{in: in}, nil
	}
	return nil, fmt.Errorf("this release does not know the format %q", options.Format)
}

// SkipPreamble consumes the blank lines and comments that start a file.
func SkipPreamble(in *scan.Scanner, column string) {
	for in.Peek() != scan.End {
		line, ended := in.LineAt(0)
		text := scan.TrimSpace(line)
		isBlank := len(text) == 0 && (ended || len(line) < scan.MaxLineAhead)
		if !isBlank && !bytes.HasPrefix(text, []byte("#")) {
			return
		}
		if _, isHeader := HeaderSeparator(line, column); isHeader {
			return
		}
		in.NextLine()
	}
}
