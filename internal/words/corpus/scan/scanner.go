// Package scan holds the buffers through which every stage of reading a corpus
// sees its input.
package scan

import (
	"bytes"
	"errors"
	"io"
	"sync"
	"unicode"
	"unicode/utf8"
)

// bufferBytes keeps a Scanner's buffer in the processor's cache.
const bufferBytes = 64 << 10

// A Scanner is a buffered reader that counts lines. Unlike bufio.Reader it
// looks any distance ahead, and it keeps the error that ended its input.
type Scanner struct {
	Rest []byte // the bytes in hand that are not yet consumed
	Err  error  // what comes after Rest
	Line int64  // that Rest starts on

	in        io.Reader
	buffer    []byte
	filled    int64 // the number of bytes that have ever been in hand
	lineStart int64 // the offset of Line
}

// ErrCutShort is in every error for input that ends where it cannot.
var ErrCutShort = errors.New("the file is cut short")

// New returns a scanner at line 1 of in.
func New(in io.Reader) *Scanner { return &Scanner{in: in, Line: 1} }

// Offset returns the number of bytes consumed.
func (s *Scanner) Offset() int64 { return s.filled - int64(len(s.Rest)) }

// AtLineStart reports whether nothing of the current line has been consumed.
func (s *Scanner) AtLineStart() bool { return s.Offset() == s.lineStart }

// Ahead returns all the unconsumed bytes in hand, having waited for n of them.
// If there are fewer, s.Err says why. They are valid until s next reads.
func (s *Scanner) Ahead(n int) []byte {
	if len(s.Rest) < n {
		s.fill(n)
	}
	return s.Rest
}

func (s *Scanner) fill(n int) {
	for len(s.Rest) < n && s.Err == nil {
		if len(s.Rest) == 0 || cap(s.Rest)-len(s.Rest) < utf8.UTFMax {
			s.makeRoom()
		}
		var read int
		read, s.Err = s.in.Read(s.Rest[len(s.Rest):cap(s.Rest)])
		s.Rest, s.filled = s.Rest[:len(s.Rest)+read], s.filled+int64(read)
	}
}

// makeRoom moves rest to the start of a buffer that it at most half fills.
func (s *Scanner) makeRoom() {
	switch size := max(2*len(s.Rest), bufferBytes); size {
	case len(s.buffer):
	case bufferBytes:
		s.buffer = spareBuffers.Get().(*[bufferBytes]byte)[:]
	default:
		s.buffer = make([]byte, size)
	}
	s.Rest = s.buffer[:copy(s.buffer, s.Rest)]
}

// spareBuffers makes it cheap to read a file in many small spans.
var spareBuffers = sync.Pool{New: func() any { return new([bufferBytes]byte) }}

// Release gives up the buffer of a scanner whose bytes are no longer in use.
func (s *Scanner) Release() {
	if len(s.buffer) == bufferBytes {
		spareBuffers.Put((*[bufferBytes]byte)(s.buffer))
	}
	s.buffer, s.Rest = nil, nil
}

// Read lets a decompressor or a decoder take over from s.
func (s *Scanner) Read(p []byte) (int, error) {
	if len(s.Ahead(1)) == 0 {
		return 0, s.Err
	}
	n := copy(p, s.Rest)
	s.Skip(n)
	return n, nil
}

// ReadPrefix reads past an empty buffer, straight into p, which saves a copy. It
// consumes as many of those bytes as prefix says, and keeps the rest in hand.
func (s *Scanner) ReadPrefix(p []byte, prefix func([]byte) int) int {
	if len(s.Rest) > 0 || s.Err != nil {
		return 0
	}
	var read int
	read, s.Err = s.in.Read(p[:min(len(p), bufferBytes)])
	n := prefix(p[:read])
	if n < read {
		s.makeRoom()
		s.Rest = append(s.Rest, p[n:read]...)
	}
	s.filled += int64(read)
	return n
}

// Failure returns the error that ended the input, or nil if it ended well.
// It is for a caller that has found no more bytes.
func (s *Scanner) Failure() error {
	if errors.Is(s.Err, io.EOF) {
		return nil
	}
	return s.Err
}

// End is what peek returns when there are no more bytes.
const End = -1

// Peek returns the next byte.
func (s *Scanner) Peek() int { return s.PeekAt(0) }

// PeekAt returns the byte at an offset from the next.
func (s *Scanner) PeekAt(offset int) int {
	if rest := s.Ahead(offset + 1); offset < len(rest) {
		return int(rest[offset])
	}
	return End
}

// RuneAt returns the character at an offset and its size, which is 0 at the end.
func (s *Scanner) RuneAt(offset int) (r rune, size int) {
	switch b := s.PeekAt(offset); {
	case b == End:
		return End, 0
	case b < utf8.RuneSelf:
		return rune(b), 1
	}
	for !utf8.FullRune(s.Rest[offset:]) && s.Err == nil {
		s.fill(len(s.Rest) + 1)
	}
	return utf8.DecodeRune(s.Rest[offset:])
}

// Skip consumes n bytes that hold no line end.
func (s *Scanner) Skip(n int) { s.Rest = s.Rest[n:] }

// Accept consumes the next byte if it is b.
func (s *Scanner) Accept(b byte) bool {
	if s.Peek() != int(b) {
		return false
	}
	if b == '\n' {
		s.SkipThroughLineEnd(0)
	} else {
		s.Skip(1)
	}
	return true
}

// SkipThroughLineEnd consumes the bytes up to the first line end, which is at offset, and that too.
func (s *Scanner) SkipThroughLineEnd(offset int) {
	s.Skip(offset + 1)
	s.Line, s.lineStart = s.Line+1, s.Offset()
}

// NextLine consumes the rest of the line, and its end.
func (s *Scanner) NextLine() {
	s.SkipLine()
	s.Accept('\n')
}

// SkipLine consumes the rest of the line, but not its end.
func (s *Scanner) SkipLine() {
	for len(s.Ahead(1)) > 0 {
		if end := bytes.IndexByte(s.Rest, '\n'); end >= 0 {
			s.Skip(end)
			return
		}
		s.Skip(len(s.Rest))
	}
}

// InfoMark starts GAP's own remarks, which it wraps as it does words.
const InfoMark = "#I "

// SkipComment is SkipLine for a line that may be one of GAP's remarks. The lines
// onto which that is wrapped would otherwise pass for words.
func (s *Scanner) SkipComment() {
	line, _ := s.LineAt(0)
	if bytes.HasPrefix(line, []byte(InfoMark)) {
		for ; bytes.HasSuffix(line, []byte{'\\'}); line, _ = s.LineAt(0) {
			s.NextLine()
		}
	}
	s.SkipLine()
}

// MaxLineAhead is the most of a line that [Scanner.LineAt] returns.
const MaxLineAhead = 64 << 10

// LineAt returns, without consuming it, the line that starts at an offset, cut
// to MaxLineAhead bytes, and whether its end comes next.
func (s *Scanner) LineAt(offset int) (line []byte, ended bool) {
	for searched := 0; ; searched = len(line) {
		line = s.Ahead(offset + searched + 1)[offset:]
		line = line[:min(len(line), MaxLineAhead)]
		if end := bytes.IndexByte(line[searched:], '\n'); end >= 0 {
			return line[:searched+end], true
		}
		if len(line) == searched || len(line) == MaxLineAhead {
			return line, false
		}
	}
}

// SkipBlanks consumes spaces, but not a line end or the character keep.
func (s *Scanner) SkipBlanks(keep rune) {
	for {
		r, size := s.RuneAt(0)
		if r == '\n' || r == keep || !IsSpace(r) {
			return
		}
		s.Skip(size)
	}
}

// SkipSpace consumes spaces, line ends and comments, and returns the next byte.
func (s *Scanner) SkipSpace() int {
	for {
		if s.SkipBlanks('\n'); s.Peek() == '#' {
			s.SkipComment()
		}
		if !s.Accept('\n') {
			return s.Peek()
		}
	}
}

// AcceptJoin consumes a backslash that ends a line, and that line end.
func (s *Scanner) AcceptJoin() bool {
	length := s.JoinAt(0)
	if length == 0 {
		return false
	}
	s.Skip(length - 1)
	return s.Accept('\n')
}

// JoinAt returns the length of the backslash and line end at an offset, or 0.
// Editors leave spaces between the two.
func (s *Scanner) JoinAt(offset int) int {
	if s.PeekAt(offset) != '\\' {
		return 0
	}
	for length := 1; length < TailBytes; {
		r, size := s.RuneAt(offset + length)
		if length += size; r == '\n' {
			return length
		}
		if !IsSpace(r) {
			break
		}
	}
	return 0
}

// A ByteSet says of each byte whether it is a member.
type ByteSet [256]bool

// NewByteSet returns the set of the bytes of members.
func NewByteSet(members string) *ByteSet {
	var set ByteSet
	for i := range len(members) {
		set[members[i]] = true
	}
	return &set
}

// CopyUntil moves bytes to dst up to one of stops, which must hold \n, and
// returns that byte unconsumed.
func (s *Scanner) CopyUntil(stops *ByteSet, dst *Buffer) int {
	for len(s.Ahead(1)) > 0 {
		for i, b := range s.Rest {
			if stops[b] {
				dst.Add(s.Rest[:i])
				s.Skip(i)
				return int(b)
			}
		}
		dst.Add(s.Rest)
		s.Skip(len(s.Rest))
	}
	return End
}

// IsSpace also holds for the zero-width space, which comes with text from web pages.
func IsSpace(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' }

// TrimSpace removes what [IsSpace] holds for from both ends of text.
func TrimSpace(text []byte) []byte {
	if n := len(text); n > 0 && IsGraphicASCII(text[0]) && IsGraphicASCII(text[n-1]) {
		return text
	}
	return bytes.TrimFunc(text, IsSpace)
}

// IsGraphicASCII reports whether b is a visible ASCII character.
func IsGraphicASCII(b byte) bool { return ' ' < b && b <= '~' }
