package corpus

import (
	"bytes"
	"fmt"
	"iter"
	"regexp"
	"slices"
)

const (
	separators    = "\t;," // a name is likelier to hold a later one than an earlier
	maxTitleLines = 100
	maxLineAhead  = 64 << 10
)

var (
	// plainWord matches a line that no title or header is like.
	plainWord = regexp.MustCompile(`^[(\[ ]*(a\d|[tp][ *^])[atp\d ^*()\[\],-]*$`)
	// columnName matches a name that no word in plain notation is like.
	columnName = regexp.MustCompile(`^[\pL_ ]*[b-oq-su-z]{2}[\pL_ ]*$`)
)

// lineAt returns, without consuming it, the line that starts at an offset, cut
// to maxLineAhead bytes, and whether its end comes next.
func (s *scanner) lineAt(offset int) (line []byte, ended bool) {
	for searched := 0; ; searched = len(line) {
		line = s.ahead(offset + searched + 1)[offset:]
		line = line[:min(len(line), maxLineAhead)]
		if end := bytes.IndexByte(line[searched:], '\n'); end >= 0 {
			return line[:searched+end], true
		}
		if len(line) == searched || len(line) == maxLineAhead {
			return line, false
		}
	}
}

// firstLines yields the lines that may be titles or a header, without consuming them.
func (s *scanner) firstLines() iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		for i, offset := 0, 0; i <= maxTitleLines; i++ {
			line, ended := s.lineAt(offset)
			if !yield(i, line) || !ended {
				return
			}
			offset += len(line) + 1
		}
	}
}

// A header is the place and the separator of a table's header row.
type header struct {
	linesBefore int
	separator   byte // \n if there is one column
}

// findHeader looks for the first row that names column. It gives up at a line
// that is plainly a word, so that a slow pipe of words is not kept waiting.
func findHeader(in *scanner, column string) (h header, found bool) {
	for i, line := range in.firstLines() {
		if separator, ok := headerSeparator(line, column); ok {
			return header{linesBefore: i, separator: separator}, true
		}
		if plainWord.Match(line) {
			break
		}
	}
	return header{}, false
}

func headerSeparator(line []byte, column string) (separator byte, ok bool) {
	isColumn := func(name []byte) bool { return bytes.EqualFold(name, []byte(column)) }
	for _, separator := range []byte(separators) {
		names := splitNames(line, separator)
		isComment := bytes.HasPrefix(trimSpace(line), []byte("#")) && string(names[0]) != "#"
		if len(names) > 1 && !isComment && slices.ContainsFunc(names, isColumn) {
			return separator, true
		}
	}
	return '\n', isColumn(splitNames(line, '\n')[0])
}

// splitNames returns the cells of line, without their quotes and spaces.
func splitNames(line []byte, separator byte) (names [][]byte) {
	start, quoted := 0, false
	for i := 0; i <= len(line); i++ {
		if i == len(line) || line[i] == separator && !quoted {
			names = append(names, trimSpace(bytes.Trim(trimSpace(line[start:i]), `"`)))
			start = i + 1
		} else if line[i] == '"' {
			quoted = !quoted
		}
	}
	return names
}

// hasOtherHeader reports whether the input starts with a row of names and a row
// of as many cells, and so is a table whatever its columns are called.
func hasOtherHeader(in *scanner) bool {
	first, ended := in.lineAt(0)
	for _, separator := range []byte(separators) {
		names := splitNames(bytes.TrimRight(first, separators), separator)
		if ended && len(names) > 1 && !bytes.ContainsAny(first, "([^*\\") && slices.ContainsFunc(names, columnName.Match) {
			second, _ := in.lineAt(len(first) + 1)
			return len(splitNames(second, separator)) >= len(names)
		}
	}
	return false
}

func missingColumn(in *scanner, column string) error {
	first, ended := in.lineAt(0)
	if err := in.failure(); err != nil && !ended {
		return err
	}
	return fmt.Errorf("no column is named %q, and line %d is %.80q: name the column of words with --column, or use --input text for one word a line",
		column, in.line, first)
}
