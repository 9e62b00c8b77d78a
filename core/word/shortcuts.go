package word

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// shortcuts remembers what short factors such as "a2^-1 " or "G.3*" have meant,
// so that most of a corpus is read with one table look-up for each factor and
// no branch that depends on the text. The grammar fills the table, so the two
// cannot disagree about a notation.
//
// A key is the factor's bytes with the space or star after them, eight at most.
type shortcuts [1 << shortcutBits]shortcut

const (
	shortcutBits = 11
	keyBytes     = 8
	eachByte     = 0x0101010101010101
)

type shortcut struct {
	key     uint64
	letters [shortPower]Letter // copied whole, which is one instruction
	count   int
}

func newShortcuts() *shortcuts {
	s := new(shortcuts)
	s.slot(0).key = 1 // or eight NUL bytes would match this empty slot
	return s
}

func (s *shortcuts) slot(key uint64) *shortcut {
	return &s[key*0x9e3779b97f4a7c15>>(64-shortcutBits)]
}

// keyAt returns the eight bytes of text up to the first that is at most '*', and
// the index of that byte. Those bytes are the space, the star and a few that end
// no key in the table. If there is none, the index is keyBytes.
func keyAt(text uint64) (key uint64, last int) {
	// The lowest set bit is the top bit of the first byte that borrows.
	low := (text - ('*'+1)*eachByte) & (^text & (0x80 * eachByte))
	return text & (low ^ (low - 1)), int(uint(bits.TrailingZeros64(low)) / 8)
}

// learn records that the factor text[start:end] means the given letters.
func (s *shortcuts) learn(text []byte, start, end int, letters Word) {
	if start+keyBytes > len(text) || len(letters) == 0 || len(letters) > shortPower {
		return
	}
	key, last := keyAt(binary.LittleEndian.Uint64(text[start:]))
	if last == keyBytes || start+last != end || text[end] != ' ' && text[end] != '*' || isOpener(text[start]) {
		return // a bracket is legal at one depth and not at another
	}
	for _, x := range letters {
		if x != letters[0] {
			return
		}
	}
	known := s.slot(key)
	known.key, known.count = key, copy(known.letters[:], letters)
}

// read moves known factors from in to out. It leaves the last of them unread,
// because what follows it may be its exponent, as in "t ^2" or "t**2".
func (s *shortcuts) read(in *scanner, out *plan) {
	text, pos, used := slices.Clip(in.text), in.pos, len(out.literals)
	letters := out.literals[:min(cap(out.literals), used+out.limit-out.length)]
	lastPos, lastUsed := pos, used
	for pos+keyBytes <= len(text) && used+shortPower <= len(letters) {
		key, last := keyAt(binary.LittleEndian.Uint64(text[pos : pos+keyBytes]))
		known := s.slot(key)
		if known.key != key {
			break
		}
		*(*[shortPower]Letter)(letters[used : used+shortPower]) = known.letters
		lastPos, lastUsed = pos, used
		pos, used = pos+1+last, used+known.count
	}
	out.length += lastUsed - len(out.literals)
	in.pos, out.literals = lastPos, out.literals[:lastUsed]
}
