package corpus

import (
	"bytes"
	"unicode/utf8"

	"hydraq/tasks"
)

// A textReader reads one word a line.
type textReader struct {
	in      *scanner
	word    textBuffer
	refused bool // the word in hand was too long, and its end is still to come
}

func (t *textReader) next(e *tasks.Entry) error {
	for t.refused {
		ended, err := t.readPiece(t.in.line)
		if err != nil {
			return err
		}
		t.refused = !ended
	}
	t.word.reset(maxWordBytes)
	for len(e.Word) == 0 && e.Fault == "" {
		if t.in.peek() == endOfInput {
			return t.in.err
		}
		e.Line = t.in.line
		if e.Word = t.simpleLine(); e.Word != nil {
			break
		}
		if err := t.readWord(e); err != nil {
			return err
		}
	}
	return nil
}

// simpleLine consumes and returns the next line, without copying it, if it is
// in hand and is a word as it stands. Nearly all are.
func (t *textReader) simpleLine() []byte {
	end := bytes.IndexByte(t.in.rest, '\n')
	if end <= 0 {
		return nil
	}
	line := t.in.rest[:end]
	first, last := line[0], line[end-1]
	if !isGraphicASCII(first) || !isGraphicASCII(last) || last == '\\' || last == ',' || last == ';' ||
		bytes.IndexByte(line, '#') >= 0 || isOpenList(line, line) {
		return nil
	}
	t.in.skip(end)
	t.in.accept('\n')
	return line
}

// readWord reads a line and those that are joined to it, which may hold no word.
func (t *textReader) readWord(e *tasks.Entry) (err error) {
	t.word.reset(maxWordBytes)
	for ended := false; !ended && !t.refused; {
		if ended, err = t.readPiece(e.Line); err != nil {
			return err
		}
		// The line may never end, so refuse it first and skip it later.
		t.refused = !ended && t.word.size() > maxWordBytes+keptTailBytes
	}
	if e.Word = trimWord(t.word.text()); t.word.tooLong() {
		e.Fault = faultTooLong
	}
	return nil
}

// readPiece adds to the word what is in hand of the current line, and reports
// whether that ends the word, which started on the line first.
func (t *textReader) readPiece(first int64) (ended bool, err error) {
	piece := t.in.ahead(1)
	if end := bytes.IndexByte(piece, '\n'); end >= 0 {
		piece = piece[:end]
	}
	piece, _, hasComment := bytes.Cut(piece, []byte{'#'})
	t.word.write(piece)
	if t.in.skip(len(piece)); hasComment {
		t.in.skipLine()
	}
	switch t.in.peek() {
	case '\n':
		t.in.accept('\n')
	case endOfInput:
		if err := t.in.failure(); err != nil {
			return false, err
		}
	default:
		return false, nil
	}
	if t.word.dropJoin() {
		if t.in.peek() == endOfInput {
			return false, cutShort(t.in, "the word", first)
		}
		return false, nil
	}
	if t.inWrappedList() {
		t.word.tail = append(bytes.TrimRightFunc(t.word.tail, isSpace), ' ')
		t.in.skipBlanks('\n')
		return false, nil
	}
	return true, nil
}

// inWrappedList reports whether the word is a list of integers that goes on in
// the next line. GAP wraps such a list with an indent and no backslash.
func (t *textReader) inWrappedList() bool {
	head := t.word.tail
	if len(t.word.blocks) > 0 {
		head = t.word.blocks[0]
	}
	if !isOpenList(head, t.word.tail) {
		return false
	}
	next, _ := t.in.runeAt(0)
	return next != '\n' && (isSpace(next) || inIntegerList(next) && bytes.HasSuffix(trimSpace(t.word.tail), []byte(",")))
}

// isOpenList reports whether a text that starts with head and ends with tail
// is a list of integers that lacks its closing bracket.
func isOpenList(head, tail []byte) bool {
	if len(head) == 0 || head[0] != '[' && head[0] != '(' {
		return false
	}
	const endBytes = 80 // enough to tell, and keeps a long list linear
	end := bytes.TrimRightFunc(tail[max(len(tail)-endBytes, 0):], inIntegerList)
	// What is left may be the last bytes of a minus sign.
	return len(end) < utf8.UTFMax && len(bytes.TrimLeft(bytes.ToValidUTF8(end, nil), "[(")) == 0
}
