package read

import (
	"bytes"
	"fmt"
	"iter"
	"slices"

	"hydraq/internal/text/pattern"
	"hydraq/internal/text/secret"
	"hydraq/internal/words/corpus/scan"
)

// Separators are those of cells. A name is likelier to hold a later one than an earlier.
const Separators = "\t;,"

const maxTitleLines = 100

// plainWord matches a line that no title or header is like.
var plainWord = pattern.Lazy(`^[(\[ ]*(a\d|[tp][ *^])[atp\d ^*()\[\],-]*$`)

// FirstLines yields the lines that may be titles or a header, without consuming
// them. It ends with a line that is plainly a word, so that a slow pipe of words
// is not kept waiting.
func FirstLines(in *scan.Scanner) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		for i, offset := 0, 0; i <= maxTitleLines; i++ {
			line, ended := in.LineAt(offset)
			if !yield(i, line) || !ended || plainWord().Match(line) {
				return
			}
			offset += len(line) + 1
		}
	}
}

// A Header is the place and the separator of a table's header row.
type Header struct {
	LinesBefore int
	Separator   byte // \n if there is one column
}

// FindHeader looks among the first lines for a row that names column.
func FindHeader(in *scan.Scanner, column string) (h Header, found bool) {
	for i, line := range FirstLines(in) {
		if separator, ok := HeaderSeparator(line, column); ok {
			return Header{LinesBefore: i, Separator: separator}, true
		}
	}
	return Header{}, false
}

// HeaderSeparator reports whether line is a header that names column, and what separates its cells.
func HeaderSeparator(line []byte, column string) (separator byte, ok bool) {
	isColumn := func(name []byte) bool { return namesWords(name, column) }
	for _, separator := range []byte(Separators) {
		names := SplitNames(line, separator)
		isComment := bytes.HasPrefix(scan.TrimSpace(line), []byte("#")) && string(names[0]) != "#"
		if len(names) > 1 && !isComment && slices.ContainsFunc(names, isColumn) {
			return separator, true
		}
	}
	return '\n', isColumn(SplitNames(line, '\n')[0])
}

// SplitNames returns the cells of line, without their quotes and spaces.
func SplitNames(line []byte, separator byte) (names [][]byte) {
	start, quoted := 0, false
	for i := 0; i <= len(line); i++ {
		if i == len(line) || line[i] == separator && !quoted {
			names = append(names, scan.TrimSpace(bytes.Trim(scan.TrimSpace(line[start:i]), `"`)))
			start = i + 1
		} else if line[i] == '"' {
			quoted = !quoted
		}
	}
	return names
}

func missingColumn(in *scan.Scanner, column string) error {
	first, ended := in.LineAt(0)
	if err := in.Failure(); err != nil && !ended {
		return err
	}
	return fmt.Errorf("no column is named %q, and line %d is %s: name the column of words with --column (two sides with --column LEFT=RIGHT), or use --input text for one word a line",
		column, in.Line, secret.Quote(string(first), 80))
}
