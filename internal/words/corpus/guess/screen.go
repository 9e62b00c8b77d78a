package guess

import (
	"bytes"
	"encoding/binary"

	"hydraq/core/word"
)

// A screen looks at a word eight bytes at a time, to spare nearly every word a closer
// look. Each of its terms holds eight answers, one in a certain bit of each byte. It
// tells characters apart by some of their bits:
//
//	                bit 6   bit 5   bit 4   bit 0
//	tab               0       0
//	space, star       0       1       0       0
//	digits            0       1       1
//	a, A, i, _, {     1                       1      an index can follow only these
//	t, p, ^           1               1       0

const ones, sixths, highs = 0x0101010101010101, 0x4040404040404040, 0x8080808080808080

func load(b []byte) uint64 { return binary.LittleEndian.Uint64(b) }

// isPlain is the quicker screen, for the usual notations. It holds only if text is ASCII,
// has only indices of one digit and at most highest, and has no tab and no two spaces or
// stars together. Its answers are in bit 6.
func isPlain(text []byte, highest int) bool {
	const width = 10 // eight bytes, and the two after the last
	pastHighest := uint64(0x3f-'0'-min(highest, 9)) * ones
	var all, odd uint64
	parted := uint64(sixths)
	look := func(this, first, second uint64) {
		either := this | first
		all |= either
		odd |= this & (this << 6) & ((first + pastHighest) | (second ^ second<<2))
		parted &= (either | either<<2) & (this | this<<1)
	}
	if len(text) < width {
		padded := [width]byte{'^', '^', '^', '^', '^', '^', '^', '^', '^', '^'}
		copy(padded[:], text)
		text = padded[:]
	}
	for i := 0; i < len(text)-width; i += 8 {
		at := (*[width]byte)(text[i : i+width])
		look(load(at[:]), load(at[1:]), load(at[2:]))
	}
	end := (*[width]byte)(text[len(text)-width:])
	last := load(end[2:])
	look(load(end[:]), load(end[1:]), last)
	look(last, last>>8|'^'<<56, last>>16)
	return all&highs == 0 && odd&sixths == 0 && parted == sixths
}

// These mark bytes in bit 7. The last two are for ASCII.
func mayEndStem(b uint64) uint64 { return b << 7 & (b << 1) }
func mayBeDigit(b uint64) uint64 { return b << 3 &^ (b << 1) }
func notSign(b uint64) uint64    { return nonzero(b & (0x55 * ones)) }
func nonzero(b uint64) uint64    { return b + 0x7f*ones }

// toPass returns what to add to ASCII bytes to mark those that come after a digit.
func toPass(digit int) uint64 { return uint64(0x7f-'0'-digit) * ones }

// screen is for any notation. newIndex is false only if text is ASCII and has no index above
// highest. oddGap is false only if text is ASCII and has no tab, no \quad, no two spaces
// together, and no ** but before a number. Its answers are in bit 7.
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
	isForeign, hasTabOrQ := foreign&highs != 0, bytes.IndexByte(text, '\t') >= 0 || bytes.IndexByte(text, 'q') >= 0
	return isForeign || higher&highs != 0 && highest < word.MaxIndex, isForeign || gaps&highs != 0 || hasTabOrQ
}
