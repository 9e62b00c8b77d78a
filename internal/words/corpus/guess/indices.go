package guess

import (
	"bytes"
	"math/bits"
	"unicode"
	"unicode/utf8"

	"hydraq/core"
	"hydraq/core/word"
	"hydraq/internal/words/corpus/scan"
)

// An indexSet holds indices of letters, from 0 to [word.MaxIndex].
type indexSet [2]uint64

func (s *indexSet) add(index int)      { s[index/64] |= 1 << (index % 64) }
func (s *indexSet) has(index int) bool { return s[index/64]>>(index%64)&1 == 1 }
func (s *indexSet) addAll(t indexSet)  { s[0], s[1] = s[0]|t[0], s[1]|t[1] }

// hasAllOfTwoDigits reports whether s has the index 10, and every one from there to its highest.
func (s *indexSet) hasAllOfTwoDigits() bool {
	const lowest = 10
	return s.has(lowest) && bits.OnesCount64(s[0]>>lowest)+bits.OnesCount64(s[1]) == s.highest()-lowest+1
}

// highest returns -1 for the empty set.
func (s *indexSet) highest() int {
	if s[1] != 0 {
		return 63 + bits.Len64(s[1])
	}
	return bits.Len64(s[0]) - 1
}

// newIndices is [writtenIndices], but may leave out an index of one digit that is
// not the highest, or not above highest. It reads closely only the pieces of a long
// text that may have another.
func newIndices(text []byte, highest int) (indices indexSet) {
	const pieceBytes = 128
	for len(text) > 0 {
		end := min(pieceBytes, len(text))
		for end < len(text) && text[end-1] != ' ' && text[end-1] != '*' {
			end++
		}
		if known := min(max(highest, indices.highest()), 9); !isPlain(text[:end], known) {
			if isNew, _ := screen(text[:end], known); isNew {
				indices.addAll(writtenIndices(text[:end]))
			}
		}
		text = text[end:]
	}
	return indices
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

// otherLetters are the generators that have no index, and so may stand right before an a.
var otherLetters = scan.NewByteSet("tpTP")

func endsInStem(text []byte) bool {
	switch n := len(text); text[n-1] {
	case 'a', 'A': // but not the a of a longer name, such as data
		before := text[:n-1]
		for len(before) > 0 && otherLetters[before[len(before)-1]] {
			before = before[:len(before)-1]
		}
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
