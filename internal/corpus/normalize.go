package corpus

import (
	"encoding/binary"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// A normalizer yields valid UTF-8 in which every line ends with \n alone and
// there is no byte-order mark. It reads bytes that are not UTF-8 as Windows-1252.
type normalizer struct{ in *scanner }

// Read waits for input only while it has nothing to return.
func (n *normalizer) Read(p []byte) (int, error) {
	if len(p) < utf8.UTFMax {
		return 0, io.ErrShortBuffer
	}
	if plain := n.readPlain(p); plain > 0 {
		return plain, nil
	}
	out := p[:0:len(p)]
	for len(out) == 0 || len(n.in.rest) > 0 && len(p)-len(out) >= utf8.UTFMax {
		rest := n.in.ahead(1)
		if len(rest) == 0 {
			return 0, n.in.err
		}
		if plain := plainPrefix(rest[:min(len(rest), len(p)-len(out))]); plain > 0 {
			out = append(out, rest[:plain]...)
			n.in.skip(plain)
		} else {
			out = n.appendSpecial(out)
		}
	}
	return len(out), nil
}

// readPlain reads past an empty buffer, straight into p, and returns the number
// of plain bytes there. That saves most files a copy.
func (n *normalizer) readPlain(p []byte) int {
	if len(n.in.rest) > 0 || n.in.err != nil {
		return 0
	}
	var read int
	read, n.in.err = n.in.in.Read(p[:min(len(p), len(n.in.buffer))])
	plain := plainPrefix(p[:read])
	n.in.rest = n.in.buffer[:copy(n.in.buffer, p[plain:read])]
	return plain
}

// appendSpecial converts the character that ended a plain run.
func (n *normalizer) appendSpecial(out []byte) []byte {
	r, size := n.in.runeAt(0)
	switch {
	case r == utf8.RuneError && size == 1:
		r = charmap.Windows1252.DecodeByte(n.in.rest[0])
	case r == '\r':
		r, size = '\n', n.lineEndSize()
	case r == '\v' || r == '\f' || r == '\u0085' || r == '\u2028' || r == '\u2029':
		r = '\n' // as a space, it would make one word of two
	case r == '\ufeff', r == '\x1a' && n.in.peekAt(1) == endOfInput:
		// Joined files have marks in the middle, and DOS ends a file with Ctrl-Z.
		n.in.skip(size)
		return out
	}
	n.in.skip(size)
	return utf8.AppendRune(out, r)
}

// lineEndSize measures \r, \r\n, or the \r\r\n of a file converted twice.
func (n *normalizer) lineEndSize() int {
	switch next := n.in.peekAt(1); {
	case next == '\n':
		return 2
	case next == '\r' && n.in.peekAt(2) == '\n':
		return 3
	}
	return 1
}

// plainPrefix returns the length of the run of printable ASCII, tabs and \n that starts text.
func plainPrefix(text []byte) int {
	const stride, spaces, highs = 32, 0x2020202020202020, 0x8080808080808080
	for rest := text; ; {
		for len(rest) >= stride {
			// A byte has its high bit set, or gains it, if it is outside ' ' to DEL.
			a, b := binary.LittleEndian.Uint64(rest), binary.LittleEndian.Uint64(rest[8:])
			c, d := binary.LittleEndian.Uint64(rest[16:]), binary.LittleEndian.Uint64(rest[24:])
			if (a|b|c|d|(a-spaces)|(b-spaces)|(c-spaces)|(d-spaces))&highs != 0 {
				break
			}
			rest = rest[stride:]
		}
		if len(rest) == 0 {
			return len(text)
		}
		block := rest[:min(len(rest), stride)]
		for i, b := range block {
			if b >= utf8.RuneSelf || b < ' ' && b != '\n' && b != '\t' {
				return len(text) - len(rest) + i
			}
		}
		rest = rest[len(block):]
	}
}
