package guess

import (
	"bytes"
	"encoding/binary"

	"hydraq/core/word"
)

// A screen looks at a word eight bytes at a time, to spare nearly every word a closer
// look. Each of its terms holds eight answers, one in the high bit of each byte.

const ones, highs = 0x0101010101010101, 0x8080808080808080

func load(b []byte) uint64 { return binary.LittleEndian.Uint64(b) }

// endsName marks the last letters of the names a, A and psi. They have bits 0 and 6
// and lack bit 4, which is not so for t, p, ^ or a digit.
func endsName(b uint64) uint64 { return mayEndStem(b) &^ (b << 3) }

// mayEndStem also marks _ and {, and so all the ASCII that an index can follow.
func mayEndStem(b uint64) uint64 { return b << 7 & (b << 1) }

// mayBeDigit marks the bytes that have bit 4 and lack bit 6, as digits do.
func mayBeDigit(b uint64) uint64 { return b << 3 &^ (b << 1) }

// notSign marks all but the space, the star and a few rare characters, which lack bits 0, 2, 4 and 6.
func notSign(b uint64) uint64 { return nonzero(b & (0x55 * ones)) }

// nonzero is for ASCII.
func nonzero(b uint64) uint64 { return b + 0x7f*ones }

// toPass returns what to add to ASCII bytes to mark those that come after a digit.
func toPass(digit int) uint64 { return uint64(0x7f-'0'-digit) * ones }

// isPlain is the quickest screen. It holds only if text is ASCII, has after each a, A or
// psi a single digit of at most highest, and has no two spaces or stars together.
func isPlain(text []byte, highest int) bool {
	pastHighest := toPass(min(highest, 9))
	odd := func(name, first, second uint64) bool {
		return (name|endsName(name)&((first+pastHighest)|mayBeDigit(second))|^notSign(name|first))&highs != 0
	}
	const width = 10 // eight names, and the two bytes after the last
	if len(text) < width {
		padded := [width]byte{'^', '^', '^', '^', '^', '^', '^', '^', '^', '^'}
		copy(padded[:], text)
		text = padded[:]
	}
	end := (*[width]byte)(text[len(text)-width:])
	for ; len(text) > width; text = text[8:] {
		if at := (*[width]byte)(text); odd(load(at[:]), load(at[1:]), load(at[2:])) {
			return false
		}
	}
	last := load(end[2:])
	return !odd(load(end[:]), load(end[1:]), last) && !odd(last, last>>8|'^'<<56, last>>16)
}

// screen is for any notation. newIndex is false only if text is ASCII and has no index above
// highest. oddGap is false only if text is ASCII and has no \quad, no two spaces together,
// and no ** but before a number.
func screen(text []byte, highest int) (newIndex, oddGap bool) {
	pastUnit, pastTens, fromTens, pastUnits := toPass(min(highest, 9)), toPass(highest/10), toPass(highest/10-1), toPass(highest%10)
	var foreign, higher, gaps uint64
	const width = 11 // eight stems, and the three bytes after the last
	for rest := text; len(rest) > 0; rest = rest[min(8, len(rest)):] {
		var at *[width]byte
		if len(rest) >= width {
			at = (*[width]byte)(rest)
		} else {
			at = &[width]byte{'^', '^', '^', '^', '^', '^', '^', '^', '^', '^', '^'}
			copy(at[:], rest)
		}
		this, first, second, third := load(at[:]), load(at[1:]), load(at[2:]), load(at[3:])
		secondDigit, thirdDigit := mayBeDigit(second), mayBeDigit(third)
		foreign |= this
		higher |= mayEndStem(this) & mayBeDigit(first) &
			((first + pastUnit) | secondDigit&(thirdDigit|(first+pastTens)|(first+fromTens)&(second+pastUnits)))
		isStar, isNumber := this<<6, secondDigit|thirdDigit&^(second<<1) // as against a space, and a name
		gaps |= ^(notSign(this) | nonzero(this^first) | isStar&isNumber)
	}
	isForeign := foreign&highs != 0
	return isForeign || higher&highs != 0 && highest < word.MaxIndex, isForeign || gaps&highs != 0 || bytes.IndexByte(text, 'q') >= 0
}
