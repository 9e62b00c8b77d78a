package corpus

import (
	"bytes"
	"errors"
	"io"
	"unicode"
	"unicode/utf8"
)

// bufferBytes keeps a scanner's buffer in the processor's cache.
const bufferBytes = 64 << 10

// A scanner is a buffered reader that counts lines. Unlike bufio.Reader it
// looks any distance ahead, and it keeps the error that ended its input.
type scanner struct {
	in     io.Reader
	buffer []byte
	rest   []byte // the part of buffer that is not yet consumed
	err    error  // what comes after rest
	line   int64  // that rest starts on
}

func newScanner(in io.Reader) *scanner { return &scanner{in: in, line: 1} }

// ahead returns all the unconsumed bytes in hand, having waited for n of them.
// If there are fewer, s.err says why. They are valid until s next reads.
func (s *scanner) ahead(n int) []byte {
	if len(s.rest) < n {
		s.fill(n)
	}
	return s.rest
}

func (s *scanner) fill(n int) {
	for len(s.rest) < n && s.err == nil {
		if len(s.rest) == 0 || cap(s.rest)-len(s.rest) < utf8.UTFMax {
			s.makeRoom()
		}
		var read int
		read, s.err = s.in.Read(s.rest[len(s.rest):cap(s.rest)])
		s.rest = s.rest[:len(s.rest)+read]
	}
}

// makeRoom moves rest to the start of a buffer that it at most half fills.
func (s *scanner) makeRoom() {
	if size := max(2*len(s.rest), bufferBytes); size != len(s.buffer) {
		s.buffer = make([]byte, size)
	}
	s.rest = s.buffer[:copy(s.buffer, s.rest)]
}

// Read lets a decompressor or a decoder take over from s.
func (s *scanner) Read(p []byte) (int, error) {
	if len(s.ahead(1)) == 0 {
		return 0, s.err
	}
	n := copy(p, s.rest)
	s.skip(n)
	return n, nil
}

// failure returns the error that ended the input, or nil if it ended well.
// It is for a caller that has found no more bytes.
func (s *scanner) failure() error {
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}

// endOfInput is what peek returns when there are no more bytes.
const endOfInput = -1

// peek returns the next byte.
func (s *scanner) peek() int { return s.peekAt(0) }

func (s *scanner) peekAt(offset int) int {
	if rest := s.ahead(offset + 1); offset < len(rest) {
		return int(rest[offset])
	}
	return endOfInput
}

// runeAt returns the character at an offset and its size, which is 0 at the end.
func (s *scanner) runeAt(offset int) (r rune, size int) {
	switch b := s.peekAt(offset); {
	case b == endOfInput:
		return endOfInput, 0
	case b < utf8.RuneSelf:
		return rune(b), 1
	}
	for !utf8.FullRune(s.rest[offset:]) && s.err == nil {
		s.fill(len(s.rest) + 1)
	}
	return utf8.DecodeRune(s.rest[offset:])
}

// skip consumes n bytes that hold no line end.
func (s *scanner) skip(n int) { s.rest = s.rest[n:] }

// accept consumes the next byte if it is b.
func (s *scanner) accept(b byte) bool {
	if s.peek() != int(b) {
		return false
	}
	if b == '\n' {
		s.line++
	}
	s.skip(1)
	return true
}

// skipLine consumes the rest of the line, but not its end.
func (s *scanner) skipLine() {
	for len(s.ahead(1)) > 0 {
		if end := bytes.IndexByte(s.rest, '\n'); end >= 0 {
			s.skip(end)
			return
		}
		s.skip(len(s.rest))
	}
}

// skipBlanks consumes spaces, but not a line end or the character keep.
func (s *scanner) skipBlanks(keep rune) {
	for {
		r, size := s.runeAt(0)
		if r == '\n' || r == keep || !isSpace(r) {
			return
		}
		s.skip(size)
	}
}

// skipSpace consumes spaces, line ends and comments, and returns the next byte.
func (s *scanner) skipSpace() int {
	for {
		if s.skipBlanks('\n'); s.peek() == '#' {
			s.skipLine()
		}
		if !s.accept('\n') {
			return s.peek()
		}
	}
}

// acceptJoin consumes a backslash that ends a line, and that line end.
func (s *scanner) acceptJoin() bool {
	length := s.joinAt(0)
	if length == 0 {
		return false
	}
	s.skip(length - 1)
	return s.accept('\n')
}

// joinAt returns the length of the backslash and line end at an offset, or 0.
// Editors leave spaces between the two.
func (s *scanner) joinAt(offset int) int {
	if s.peekAt(offset) != '\\' {
		return 0
	}
	for length := 1; length < keptTailBytes; {
		r, size := s.runeAt(offset + length)
		if length += size; r == '\n' {
			return length
		}
		if !isSpace(r) {
			break
		}
	}
	return 0
}

// A byteSet says of each byte whether it is a member.
type byteSet [256]bool

func newByteSet(members string) *byteSet {
	var set byteSet
	for i := range len(members) {
		set[members[i]] = true
	}
	return &set
}

// copyUntil moves bytes to dst up to one of stops, which must hold \n, and
// returns that byte unconsumed.
func (s *scanner) copyUntil(stops *byteSet, dst *textBuffer) int {
	for len(s.ahead(1)) > 0 {
		for i, b := range s.rest {
			if stops[b] {
				dst.write(s.rest[:i])
				s.skip(i)
				return int(b)
			}
		}
		dst.write(s.rest)
		s.skip(len(s.rest))
	}
	return endOfInput
}

// isSpace also holds for the zero-width space, which comes with text from web pages.
func isSpace(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' }

func trimSpace(text []byte) []byte {
	if n := len(text); n > 0 && isGraphicASCII(text[0]) && isGraphicASCII(text[n-1]) {
		return text
	}
	return bytes.TrimFunc(text, isSpace)
}

func isGraphicASCII(b byte) bool { return ' ' < b && b <= '~' }
