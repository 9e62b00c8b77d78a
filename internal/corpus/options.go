package corpus

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"hydraq/core"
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
)

// Formats returns every format.
func Formats() []Format { return []Format{Auto, Text, CSV, JSONL, GAP} }

// The names of the columns, and of the JSON members, that are read.
const (
	wordColumn = "word"
	idColumn   = "id"
	kindColumn = "kind"
)

// Options says how files are read. The zero value is the default.
type Options struct {
	Format   Format
	Column   string    // the column or JSON member with the words, if not "word"
	Encoding string    // of files with no byte-order mark, if not UTF-8 or Windows-1252
	Kind     core.Kind // of words that do not give their own
}

// Validate returns an error that names the flag at fault.
func (o Options) Validate() error {
	if o.Format != "" && !slices.Contains(Formats(), o.Format) {
		return fmt.Errorf("--input: unknown format %.40q: expected auto, text, csv, jsonl or gap", string(o.Format))
	}
	if o.Column != "" && (o.Format == Text || o.Format == GAP) {
		return fmt.Errorf("--column: --input %s has no columns", o.Format)
	}
	_, err := namedEncoding(o.Encoding)
	return err
}

func (o Options) withDefaults() Options {
	o.Format = cmp.Or(o.Format, Auto)
	o.Column = cmp.Or(strings.TrimSpace(o.Column), wordColumn)
	o.Kind = cmp.Or(o.Kind, core.KindWord)
	return o
}
