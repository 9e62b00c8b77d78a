package chunker

import (
	"strings"
	"unicode/utf8"
)

// maxScannedBytes is the longest word that is searched for powers. Searching
// costs a fair part of what deciding does, and it is short lines that would
// otherwise hide their work by the thousand in one chunk.
const maxScannedBytes = 256

// maxWordWeight fills a small chunk.
const maxWordWeight = 2 << 20

// weight guesses the work in a word: about its bytes with powers written out,
// and for a short word at most maxWordWeight. A bad guess costs only balance.
func weight(word []byte) int {
	if len(word) > maxScannedBytes {
		return len(word)
	}
	var stack [8]int
	outer := stack[:0]  // the totals before each open bracket
	total, last := 0, 0 // last is the part of total that a power would repeat
	for i := 0; i < len(word) && total < maxWordWeight; i++ {
		switch b := word[i]; {
		case b == '(' || b == '[':
			outer, total, last = append(outer, total), 0, 0
		case (b == ')' || b == ']') && len(outer) > 0:
			last = total
			outer, total = outer[:len(outer)-1], outer[len(outer)-1]+total
		case b == '^' || b == '*' && i > 0 && word[i-1] == '*':
			power, length := exponent(word[i+1:])
			total += int(min(int64(last)*int64(max(power-1, 0)), maxWordWeight))
			i += length
		case 'a' <= b && b <= 'z' || 'A' <= b && b <= 'Z' || b >= utf8.RuneSelf && utf8.RuneStart(b):
			total, last = total+1, 1
		}
	}
	for _, before := range outer {
		total += before
	}
	return min(len(word)+total, maxWordWeight)
}

// exponent reads the size of the power at the start of text, as in "-12" or
// "(-12)", and the bytes it takes. Both are 0 if there is no number.
func exponent(text []byte) (power, length int) {
	for length < len(text) && strings.IndexByte("-({ ", text[length]) >= 0 {
		length++
	}
	start := length
	for ; length < len(text) && '0' <= text[length] && text[length] <= '9'; length++ {
		power = min(10*power+int(text[length]-'0'), maxWordWeight)
	}
	switch {
	case length == start:
		return 0, 0
	case text[0] == '(' && length < len(text):
		length++
	}
	return power, length
}
