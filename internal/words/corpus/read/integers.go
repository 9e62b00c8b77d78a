package read

import (
	"bytes"

	"hydraq/internal/text/pattern"
	"hydraq/internal/words/entry"
)

// This file holds the rules for integers, as letters and as numbers.

const (
	faultMixedList = "spaces part some of these integers and commas others, so they may be one word or several: " +
		"write a commutator as [[1,4],[5]], or use --list letters for one word"
	faultZero = "a list of integers has a 0, but generators are numbered from 1: remove zeros that are padding, or add 1 to letters that count from 0"
)

var bracedLists = pattern.Lazy(`^(\{[-−\d\s,]*\}\s*(==?\s*|$))+$`)

// checkIntegers gives e its meaning or its fault, if it has lists of integers.
func (s *splitter) checkIntegers(e *entry.Entry) {
	if square := s.squareBraces(e.Word); !bytes.Equal(square, e.Word) {
		s.options.Origin.set(e.Line, e.Word)
		e.Word = square
	}
	// A word with a 0 may stay, for its record reads back as the same fault.
	if e.Fault = faultInIntegers(e.Word, s.options.List == Letters); e.Fault == faultMixedList {
		e.Word = nil
	}
}

// squareBraces returns text with square brackets for braces, if it is lists of
// integers as Mathematica and KnotInfo write them. To the parser, {1} is the identity.
func (s *splitter) squareBraces(text []byte) []byte {
	if s.options.Generators == "" || !bytes.HasSuffix(text, []byte("}")) {
		return text
	}
	if _, rest := s.parser.Name(text); bracedLists().Match(bytes.TrimSpace(rest)) {
		square := bytes.ReplaceAll(bytes.ReplaceAll(rest, []byte("{"), []byte("[")), []byte("}"), []byte("]"))
		return append(bytes.Clone(text[:len(text)-len(rest)]), square...)
	}
	return text
}

// faultInIntegers looks at each list of integers in a word for what the parser would
// pass over or blame wrongly. If mayMix is set, the user has said that they are letters.
func faultInIntegers(text []byte, mayMix bool) string {
	if bytes.IndexByte(text, '0') < 0 && (mayMix || bytes.IndexByte(text, ',') < 0) {
		return ""
	}
	for list := range bytes.FieldsFuncSeq(text, func(r rune) bool { return r == '=' || BracketStep(r) != 0 }) {
		if !IsIntegers(list) || bytes.IndexByte(list, '.') >= 0 {
			continue
		}
		switch commas, spaces, hasZero := measureIntegers(list); {
		case commas > 0 && spaces > 0 && !mayMix:
			return faultMixedList
		case hasZero && commas+spaces > 0:
			return faultZero
		}
	}
	return ""
}

// measureIntegers counts the gaps in a list that have a comma, and those that have only spaces.
func measureIntegers(list []byte) (commas, spaces int, hasZero bool) {
	for first := true; ; first = false {
		start := bytes.IndexAny(list, digits)
		if start < 0 {
			return commas, spaces, hasZero
		}
		gap, end := list[:start], start
		for end < len(list) && isDigit(list[end]) {
			end++
		}
		hasZero, list = hasZero || string(list[start:end]) == "0", list[end:]
		switch {
		case first || bytes.IndexByte(gap, '\t') >= 0: // a tab has a warning of its own
		case bytes.IndexByte(gap, ',') >= 0:
			commas++
		default:
			spaces++
		}
	}
}

// groupsDigits reports whether a comma between two texts is that of a number such as 65,536.
func groupsDigits(before, after []byte) bool {
	const group = 3
	after = after[:min(len(after), group+1)]
	return len(before) > 0 && isDigit(before[len(before)-1]) && len(after)-len(bytes.TrimLeft(after, digits)) == group
}
