package read

import (
	"bytes"
	"iter"

	"hydraq/internal/text/pattern"
)

// A List says what the outer list of a word's text is.
type List string

// The meanings of a list. With none, it is a commutator unless it cannot be one.
const (
	Commutator List = "commutator" // [u, v] is u⁻¹ v⁻¹ u v
	Words      List = "words"      // [u, v] is two words
	Equation   List = "equation"   // [u, v] is u = v
	Letters    List = "letters"    // [a1, t] is a1 t
	Syllables  List = "syllables"  // [a1, 2, t, -1] is a1² t⁻¹
)

const (
	faultSpreadList = "a list over several lines may hold words, or be their commutator: say which with --list words or --list commutator"
	faultSpreadRows = "lines in square brackets may be several words or one: end each but the last with a comma and use --list words, or with *"
	faultPairs      = "each side is itself a pair, so this may be a list of equations: for that add --input gap, or else write u = v"
	faultPresented  = "this is the presentation of a group, and no word: to decide its relators, put each on a line of its own"
	faultNoLetter   = "--list letters: an entry of the list is not one letter"
	faultNoSyllable = "--list syllables: the list is not of letters and their powers, in turn"
)

var (
	letterItem    = pattern.Lazy(`^(-?)([\pL$\\][\pL\pN_.{}]*|1)((?:\^|\*\*)[({]?[-−]?\d+[)}]?|\\inv|⁻¹)?$`)
	generatorItem = pattern.Lazy(`^[\pL$\\][\pL\pN_.{}]*$`)
	integerItem   = pattern.Lazy(`^[-+−]?\d+$`)
)

// IsLetter reports whether text is one letter, or a power of one.
func IsLetter(text []byte) bool { return len(text) < maxNameBytes && letterItem().Match(text) }

// appendEquation appends the entries of a list as the sides of an equation.
func appendEquation(dst []byte, list Items) []byte {
	for item := range list.All() {
		if len(dst) > 0 {
			dst = append(dst, " = "...)
		}
		dst = appendItem(dst, item)
	}
	return dst
}

func isPair(item []byte) bool {
	list := ListOf(item)
	return list.Opener != 0 && !IsIntegers(list.Content()) && list.Count(3) == 2
}

// appendLetters appends the product of a list's entries. SymPy writes an inverse as -a1, and Maple as 1/a1.
func appendLetters(dst []byte, list Items, edition Edition) (_ []byte, ok bool) {
	start := len(dst)
	for item := range list.All() {
		item = appendItem(nil, item)
		if letter, isInverse := bytes.CutPrefix(item, []byte("1/")); isInverse && edition >= Second {
			item = append([]byte("-"), letter...)
		}
		match := letterItem().FindSubmatch(item)
		if match == nil || len(match[1]) > 0 && len(match[3]) > 0 {
			return dst, false
		}
		if len(dst) > start {
			dst = append(dst, '*')
		}
		if dst = append(append(dst, match[2]...), match[3]...); len(match[1]) > 0 {
			dst = append(dst, "^-1"...)
		}
	}
	return dst, true
}

// appendSyllables appends the product of the powers in a list, which has each
// letter and its exponent in turn, or in a pair. A number for a letter counts from 1.
func appendSyllables(dst []byte, list Items) (_ []byte, ok bool) {
	start, parts := len(dst), 0
	for part := range flatten(list) {
		switch parts++; {
		case parts%2 == 0 && integerItem().Match(part):
			dst = append(append(dst, '^'), part...)
			continue
		case parts%2 == 0:
			return dst, false
		case len(dst) > start:
			dst = append(dst, '*')
		}
		switch part = appendItem(nil, part); {
		case generatorItem().Match(part):
			dst = append(dst, part...)
		case len(part) > 0 && isDigits(part):
			dst = append(append(append(dst, '['), part...), ']')
		default:
			return dst, false
		}
	}
	return dst, parts%2 == 0
}

// flatten yields the entries of a list, or if they are all pairs, of those.
func flatten(list Items) iter.Seq[[]byte] {
	if IsIntegers(list.Content()) {
		return Integers(list.Content())
	}
	if !list.Each(func(item []byte) bool { pair := ListOf(item); return pair.Opener != 0 && pair.Count(3) == 2 }) {
		return list.All()
	}
	return func(yield func([]byte) bool) {
		for item := range list.All() {
			pair := ListOf(item)
			for part := range pair.All() {
				if !yield(part) {
					return
				}
			}
		}
	}
}
