package read

import (
	"bytes"
	"unicode/utf8"

	"hydraq/internal/corpus/scan"
	"hydraq/internal/entry"
)

// A textReader reads one word a line.
type textReader struct {
	in      *scan.Scanner
	word    scan.Buffer
	refused bool // the word in hand was too long, and its end is still to come
}

func (t *textReader) Step(e *entry.Entry) (found bool, err error) {
	if t.refused {
		ended, err := t.readPiece(t.in.Line)
		t.refused = !ended
		return false, err
	}
	if t.in.Peek() == scan.End {
		return false, t.in.Err
	}
	t.word.Reset(maxWordBytes)
	e.Line = t.in.Line
	if e.Word = t.simpleLine(); e.Word != nil {
		return true, nil
	}
	err = t.readWord(e)
	return len(e.Word) > 0 || e.Fault != "", err
}

func (t *textReader) AtBoundary() bool { return !t.refused }

func (t *textReader) Uncut() bool { return false }

// Resync skips the part of a line that the input starts with. One that is long
// is read, since its end may join it to a line that matters.
func (t *textReader) Resync() {
	if line, _ := t.in.LineAt(0); len(line) < Window/2 {
		t.in.NextLine()
	}
}

// simpleLine consumes and returns the next line, without copying it, if it is
// in hand and is a word as it stands. Nearly all are.
func (t *textReader) simpleLine() []byte {
	end := bytes.IndexByte(t.in.Rest, '\n')
	if end <= 0 {
		return nil
	}
	line := t.in.Rest[:end]
	first, last := line[0], line[end-1]
	if !scan.IsGraphicASCII(first) || !scan.IsGraphicASCII(last) || last == '\\' || last == ',' || last == ';' ||
		bytes.IndexByte(line, '#') >= 0 || isOpenList(line, line) {
		return nil
	}
	t.in.Skip(end)
	t.in.Accept('\n')
	return line
}

// readWord reads a line and those that are joined to it, which may hold no word.
func (t *textReader) readWord(e *entry.Entry) (err error) {
	t.word.Reset(maxWordBytes)
	for ended := false; !ended && !t.refused; {
		if ended, err = t.readPiece(e.Line); err != nil {
			return err
		}
		// The line may never end, so refuse it first and skip it later.
		t.refused = !ended && t.word.Size() > maxWordBytes+scan.TailBytes
	}
	if e.Word = trimWord(t.word.Text()); t.word.TooLong() {
		e.Fault = faultTooLong
	}
	return nil
}

// readPiece adds to the word what is in hand of the current line, and reports
// whether that ends the word, which started on the line first.
func (t *textReader) readPiece(first int64) (ended bool, err error) {
	piece := t.in.Ahead(1)
	if end := bytes.IndexByte(piece, '\n'); end >= 0 {
		piece = piece[:end]
	}
	piece, _, hasComment := bytes.Cut(piece, []byte{'#'})
	t.word.Add(piece)
	if t.in.Skip(len(piece)); hasComment {
		t.in.SkipLine()
	}
	switch t.in.Peek() {
	case '\n':
		t.in.Accept('\n')
	case scan.End:
		if err := t.in.Failure(); err != nil {
			return false, err
		}
	default:
		return false, nil
	}
	if t.word.DropJoin() {
		if t.in.Peek() == scan.End {
			return false, cutShort(t.in, "the word", first)
		}
		return false, nil
	}
	if t.inWrappedList() {
		t.word.Tail = append(bytes.TrimRightFunc(t.word.Tail, scan.IsSpace), ' ')
		t.in.SkipBlanks('\n')
		return false, nil
	}
	return true, nil
}

// inWrappedList reports whether the word is a list of integers that goes on in
// the next line. GAP wraps such a list with an indent and no backslash.
func (t *textReader) inWrappedList() bool {
	if !isOpenList(t.word.Head(), t.word.Tail) {
		return false
	}
	next, _ := t.in.RuneAt(0)
	return next != '\n' && (scan.IsSpace(next) || InIntegerList(next) && bytes.HasSuffix(scan.TrimSpace(t.word.Tail), []byte(",")))
}

// isOpenList reports whether a text that starts with head and ends with tail
// is a list of integers that lacks its closing bracket.
func isOpenList(head, tail []byte) bool {
	if len(head) == 0 || head[0] != '[' && head[0] != '(' {
		return false
	}
	const endBytes = 80 // enough to tell, and keeps a long list linear
	end := bytes.TrimRightFunc(tail[max(len(tail)-endBytes, 0):], InIntegerList)
	// What is left may be the last bytes of a minus sign.
	return len(end) < utf8.UTFMax && len(bytes.TrimLeft(bytes.ToValidUTF8(end, nil), "[(")) == 0
}
