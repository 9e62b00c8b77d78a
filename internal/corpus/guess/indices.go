package guess

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"unicode"
	"unicode/utf8"

	"hydraq/core"
	"hydraq/core/word"
)

// An indexSet holds indices of letters, from 0 to [word.MaxIndex].
type indexSet [2]uint64

func (s *indexSet) add(index int)      { s[index/64] |= 1 << (index % 64) }
func (s *indexSet) has(index int) bool { return s[index/64]>>(index%64)&1 == 1 }
func (s *indexSet) addAll(t indexSet)  { s[0], s[1] = s[0]|t[0], s[1]|t[1] }

// highest returns -1 for the empty set.
func (s *indexSet) highest() int {
	if s[1] != 0 {
		return 63 + bits.Len64(s[1])
	}
	return bits.Len64(s[0]) - 1
}

// mayPassDigit reports false only if every index in text is one ASCII digit, and at
// most highest. That is so of nearly every word, and it tells eight bytes at a time.
func mayPassDigit(text []byte, highest int) bool {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	pastHighest := uint64(0x7f-'0'-min(highest, 9)) * ones
	// Each term is judged by the high bit of its bytes. The last letters of the
	// names a, A and psi have bits 0 and 6 and lack bit 4, which t, p, ^ and the
	// digits do not. Digits have bit 4 and lack bit 6.
	suspect := func(name, first, second uint64) uint64 {
		return name | name<<7&(name<<1)&^(name<<3)&((first+pastHighest)|second<<3&^(second<<1))
	}
	var found uint64
	for ; len(text) >= 10; text = text[8:] {
		found |= suspect(binary.LittleEndian.Uint64(text), binary.LittleEndian.Uint64(text[1:]), binary.LittleEndian.Uint64(text[2:]))
	}
	// A ninth byte can only be the end of an index or of a character.
	var last uint64
	for i := min(len(text), 8) - 1; i >= 0; i-- {
		last = last<<8 | uint64(text[i])
	}
	var ninth uint64
	if len(text) == 9 {
		ninth = uint64(text[8])
	}
	return (found|suspect(last, last>>8|ninth<<56, last>>16|ninth<<48))&highs != 0
}

// writtenIndices returns the indices that text writes after a, A, psi, ψ or an
// underscore, or as subscripts.
func writtenIndices(text []byte) (indices indexSet) {
	for i := 1; i < len(text); i++ {
		index, end := -1, i
		switch c := text[i]; {
		case '0' <= c && c <= '9':
			for index = 0; end < len(text) && '0' <= text[end] && text[end] <= '9'; end++ {
				index = min(10*index+int(text[end]-'0'), word.MaxIndex+1)
			}
			if !endsInStem(text[:i]) {
				index = -1
			}
		case c == subscriptZero[0]:
			for index = 0; end+2 < len(text) && string(text[end:end+2]) == subscriptZero[:2] && text[end+2]-subscriptZero[2] < 10; end += 3 {
				index = min(10*index+int(text[end+2]-subscriptZero[2]), word.MaxIndex+1)
			}
		}
		if end > i && 0 <= index && index <= word.MaxIndex {
			indices.add(index)
		}
		i = max(i, end-1)
	}
	return indices
}

const subscriptZero = "₀"

func endsInStem(text []byte) bool {
	switch n := len(text); text[n-1] {
	case 'a', 'A': // but not the a of a longer name, such as data
		before := bytes.TrimRight(text[:n-1], "tpTP")
		return len(before) == 0 || before[len(before)-1] >= utf8.RuneSelf || !unicode.IsLetter(rune(before[len(before)-1])) || bytes.HasSuffix(before, []byte(`\inv`))
	case '_':
		return true
	case '{':
		return n > 1 && text[n-2] == '_'
	}
	return bytes.HasSuffix(text, []byte("psi")) || bytes.HasSuffix(text, []byte("ψ"))
}

// mayHaveLostPower reports whether an index reads as a one-digit index and its
// power, in either order, as text that is copied from a PDF has them.
func mayHaveLostPower(index int, kind core.Kind) bool {
	return index > 11 && index < 100 && (index%10 != 0 || kind == core.KindAckermann)
}
