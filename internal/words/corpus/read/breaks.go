package read

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"hydraq/internal/text/pattern"
	"hydraq/internal/words/corpus/scan"
)

// This file holds the signs that a line break falls inside a word. Each looks
// only at the end of one line and the start of what follows, so that a reader can
// start anywhere in a file.

const (
	digits       = "0123456789"
	asciiLetters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
)

var (
	// infixes stand only between two parts of a word.
	infixes = strings.Fields(`* · ⋅ ∘ × / ^ _ = \cdot \circ \times`)
	// No word ends with one of trailers, and none starts with one of leaders.
	trailers = append(strings.Fields(`{ ^- ^{- ^(- **- ⁻`), infixes...)
	leaders  = append(strings.Fields(`} := (0) \inv ⁻ ⁰ ¹ ² ³ ⁴ ⁵ ⁶ ⁷ ⁸ ⁹ ₀ ₁ ₂ ₃ ₄ ₅ ₆ ₇ ₈ ₉`), infixes...)
	// ornaments are those of titles, rules and other languages' comments.
	ornaments = strings.Fields(`=== *** ___ // /* */`)
	// needyCommands have more of the word after them.
	needyCommands = strings.Fields(`\cdot \circ \times \left \right \theta \psi \in`)
	argumentLine  = pattern.Lazy(`^\(\s*-?\d+\s*\)`)
)

func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

func hasAnyPrefix(text []byte, prefixes []string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool {
		end := len(prefix)
		// A TeX command takes in all the letters after it: \cdot does not begin \cdots.
		isCut := prefix[0] == '\\' && isLetter(prefix[end-1]) && end < len(text) && isLetter(text[end])
		return !isCut && bytes.HasPrefix(text, []byte(prefix))
	})
}

func hasAnySuffix(text []byte, suffixes []string) bool {
	return slices.ContainsFunc(suffixes, func(suffix string) bool { return bytes.HasSuffix(text, []byte(suffix)) })
}

// endsInOperator reports whether no word can end as text does.
func endsInOperator(text []byte) bool {
	text = trimRowEnd(text)
	return len(text) > 0 && !simpleEnds[text[len(text)-1]] && hasAnySuffix(text, trailers) && !hasAnySuffix(text, ornaments) ||
		hasAnySuffix(text, []string{`\cdot`, `\times`})
}

// continuesWord reports whether no word can start as text does.
func continuesWord(text []byte) bool {
	if len(text) == 0 || simpleStarts[text[0]] || isDigit(text[0]) {
		return false
	}
	if text[0] == '&' && !bytes.Contains(text, []byte("=")) {
		return true // a row that has no sides of its own
	}
	return startsWithOperator(text)
}

func startsWithOperator(text []byte) bool {
	text = trimRowStart(text)
	return hasAnyPrefix(text, leaders) && !hasAnyPrefix(text, ornaments)
}

// mayStartWord reports whether a line could be a word of its own. A backslash and a
// space before it may then be TeX's space, and no join.
func mayStartWord(line []byte) bool {
	line, _ = cutComment(scan.TrimSpace(line), false)
	return len(line) > 0 && !continuesWord(line) && !isDigit(line[0]) && line[0] != '-'
}

// breaksToken reports whether a name, a number or a call is cut between tail and
// next. Such lines are joined with a space, which leaves most of them an error.
func breaksToken(tail []byte, next nextLine, options *Options) bool {
	stem := tail[len(bytes.TrimRightFunc(tail, func(r rune) bool { return r < utf8.RuneSelf && isLetter(byte(r)) })):]
	if command := len(tail) - len(stem) - 1; command >= 0 && tail[command] == '\\' && len(stem) > 0 {
		return slices.ContainsFunc(needyCommands, func(name string) bool { return strings.HasPrefix(name, string(tail[command:])) })
	}
	switch first, last := next.text[0], tail[len(tail)-1]; {
	case first == '(' || bytes.HasPrefix(next.text, []byte(`\left(`)):
		function := bytes.TrimRight(bytes.TrimSuffix(tail, []byte(`\inv`)), digits+"^{}-_")
		return hasAnySuffix(function, []string{"Comm", "theta", "θ"}) ||
			argumentLine().Match(next.text) && hasAnySuffix(function, []string{"A", "psi", "ψ"})
	case !isDigit(first) || next.indented:
		return false
	case isDigit(last):
		return breaksNumber(tail, next.text, options)
	case last == '.':
		return hasAnySuffix(tail, []string{"$."}) && !bytes.ContainsAny(tail, `_\`) || len(tail) > 1 && unicode.IsUpper(rune(tail[len(tail)-2]))
	default:
		// Under the user's own names these may be whole letters.
		return !strings.Contains(options.Generators, "=") && hasAnySuffix(tail, []string{"a", "A", "f", "x", "psi", "ψ"})
	}
}

// breaksNumber is for a line that ends in a digit, and one that starts with a digit.
func breaksNumber(tail, next []byte, options *Options) bool {
	rest := bytes.TrimLeft(next, digits)
	if len(rest) == len(next)-1 && next[0] == '1' {
		return false // it is the identity
	}
	if rest = bytes.TrimLeft(rest, " ;"); len(rest) > 0 {
		return strings.IndexByte("*^atp", rest[0]) >= 0 // no word starts so
	}
	// A lone number is a word only among rows of integers.
	const wrappedDigits = 20 // so many are the middle of a number that fills whole lines
	before := bytes.TrimRight(tail, digits)
	return options.Format != TietzeRows && options.List == "" && (hasAnySuffix(bytes.TrimRight(before, " -"), []string{"^", "**", "vs"}) ||
		len(tail)-len(before) >= wrappedDigits)
}

// mayContinueList reports whether next would belong to the line before it if a
// bracket were open, as one may be for any number of lines.
func mayContinueList(tail []byte, next nextLine) bool {
	first := next.text[0]
	return first == ']' || first == ')' || bytes.HasSuffix(tail, []byte(",")) && (next.indented || isDigit(first) || first == '-')
}

// isOpenList reports whether a text that starts with head and ends with tail
// is a list of integers that lacks its closing bracket.
func isOpenList(head, tail []byte) bool {
	if len(head) == 0 || head[0] != '[' && head[0] != '(' {
		return false
	}
	const endBytes = 80 // enough to tell, and keeps a long list linear
	end := bytes.TrimRightFunc(tail[max(len(tail)-endBytes, 0):], InIntegerList)
	// What is left may be the last bytes of a minus sign.
	return len(end) < utf8.UTFMax && len(bytes.TrimLeft(bytes.ToValidUTF8(end, nil), "[(")) == 0
}

// bracketBalance returns how many more round and square brackets line opens than it closes.
func bracketBalance(line []byte) int {
	count := func(c byte) int { return bytes.Count(line, []byte{c}) }
	return count('(') + count('[') - count(')') - count(']')
}

// cutComment returns the part of a line before any comment.
func cutComment(line []byte, isTeX bool) (text []byte, found bool) {
	text, _, found = bytes.Cut(line, []byte{'#'})
	if isTeX {
		if before, _, isComment := bytes.Cut(text, []byte{'%'}); isComment {
			return before, true
		}
	}
	return text, found
}
