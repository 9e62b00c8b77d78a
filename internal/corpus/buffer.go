package corpus

import (
	"bytes"
	"slices"
)

const (
	blockBytes    = 1 << 20
	keptTailBytes = 4 << 10 // the end of a text that stays open to inspection
)

// A textBuffer gathers a text of at most limit bytes. It keeps a long one in
// blocks, so that finding a text too long takes no more memory than the limit.
type textBuffer struct {
	limit  int
	blocks [][]byte
	before int // the number of bytes before tail, kept or not
	tail   []byte
}

func (b *textBuffer) reset(limit int) {
	if cap(b.tail) > 2*blockBytes {
		b.tail = nil
	}
	b.limit, b.blocks, b.before, b.tail = limit, nil, 0, b.tail[:0]
}

func (b *textBuffer) size() int { return b.before + len(b.tail) }

func (b *textBuffer) tooLong() bool { return b.size() > b.limit }

func (b *textBuffer) write(p []byte) {
	if len(b.tail) >= blockBytes {
		b.seal()
	}
	b.tail = append(b.tail, p...)
}

func (b *textBuffer) writeByte(c byte) { b.write([]byte{c}) }

// seal moves most of the tail to a block, or drops it if the text is too long.
func (b *textBuffer) seal() {
	cut := len(b.tail) - keptTailBytes
	if b.before > b.limit {
		b.blocks = nil
	} else {
		b.blocks = append(b.blocks, bytes.Clone(b.tail[:cut]))
		b.before += cut
	}
	b.tail = b.tail[:copy(b.tail, b.tail[cut:])]
}

// text returns the text, which is valid until the next reset, or nil if it is too long.
func (b *textBuffer) text() []byte {
	if b.tooLong() {
		b.blocks = nil
		return nil
	}
	if b.blocks != nil {
		b.blocks, b.before, b.tail = nil, 0, slices.Concat(append(b.blocks, b.tail)...)
	}
	return b.tail
}

// dropJoin removes a backslash from the end of the text, and reports whether
// there was one. Two are the end of a row in LaTeX, and join nothing.
func (b *textBuffer) dropJoin() bool {
	tail := b.tail
	if n := len(tail); n > 0 && !isGraphicASCII(tail[n-1]) {
		tail = bytes.TrimRightFunc(tail, isSpace)
	}
	n := len(tail)
	if n == 0 || tail[n-1] != '\\' || n > 1 && tail[n-2] == '\\' {
		return false
	}
	b.tail = tail[:n-1]
	return true
}
