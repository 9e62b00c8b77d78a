package guess

import (
	"bytes"
	"unicode"

	"hydraq/internal/text/pattern"
	"hydraq/internal/words/corpus/read"
)

// This file holds the looks of the hints about lists and gaps.

// looksLikeTuple holds for any list but [u, v], and for that if it is written as
// only a program's list would be.
func looksLikeTuple(s *subject) sign {
	commas := bytes.Count(s.text, []byte(","))
	if commas == 0 {
		return silent
	}
	isListLike := len(s.name) > 1 && s.name[0] != '\\' && bytes.ContainsFunc(s.name[1:], unicode.IsLetter) ||
		s.name != nil && bytes.Contains(s.text, []byte("*")) || bytes.Contains(s.text, []byte("**")) ||
		bytes.HasPrefix(s.text, []byte("[ ")) && !s.options.Joins || s.options.Format.IsList() && endsInPower(s.text)
	if commas == 1 && s.text[0] == '[' && !isListLike {
		return silent // the usual commutator, known without a walk over it
	}
	list := read.ListOf(s.text)
	if list.Opener == 0 || read.IsIntegers(list.Content()) {
		return silent
	}
	entries := list.Count(3)
	isTuple := list.Opener == '(' && entries > 1 || entries > 2 || entries == 2 && (isListLike || list.Each(read.IsTietzeList) || list.Each(endsInPower))
	return signIf(isTuple && !list.Each(isSyllable), suggests)
}

var texLooks = pattern.Lazy(`\\(left|right|[ ,;])`)

// isSyllable also knows a pair that SymPy has set in TeX.
func isSyllable(item []byte) bool {
	return read.IsSyllable(bytes.TrimSpace(texLooks().ReplaceAll(item, nil)))
}

func assignsPair(s *subject) sign {
	return signIf(s.origin != nil && s.name == nil && read.CommutatorSigns(s.origin) > 0, suggests)
}

// isListedLetter holds for a file of nothing but lists of letters.
func isListedLetter(s *subject) sign {
	if s.name != nil || s.origin == nil || !read.IsLetter(s.text) {
		return dismisses
	}
	return signIf(bytes.Contains(s.origin, []byte(",")), suggests)
}

// isInnerList holds for what is left of a list of lists, unless it is a plain pair.
func isInnerList(s *subject) sign {
	list := read.ListOf(s.text)
	isLong := list.Opener != 0 && !read.IsIntegers(list.Content()) && (list.Count(3) == 3 || list.Count(2) == 2 && bytes.Contains(s.text, []byte("1/")))
	return signIf(isLong && !list.Each(isSyllable), suggests)
}

// hasStarProduct holds for ** before anything but a number.
func hasStarProduct(s *subject) sign {
	for _, after, found := bytes.Cut(s.text, []byte("**")); found; _, after, found = bytes.Cut(after, []byte("**")) {
		if operand := bytes.TrimLeft(after, " ({-+−"); len(operand) > 0 && !isDigit(operand[0]) {
			return suggests
		}
	}
	return silent
}

var (
	squareSyllable = pattern.Lazy(`^\[\s*\w+\s*,\s*-?\d+\s*\]$`)
	capitalLetter  = pattern.Lazy(`[\[,*(][A-Z]\d*[*^,)\]]`)
)

func endsInPower(item []byte) bool { return squareSyllable().Match(item) }

// looksLikeKBMAG holds for a pair that stands in a list, or has kbmag's identity, or
// has its stars or capitals and no space. [p,u] is this group's own commutator.
func looksLikeKBMAG(s *subject) sign {
	if s.text[0] != '[' {
		return silent
	}
	hasIdentity := bytes.HasPrefix(s.text, []byte("[IdWord,")) || bytes.HasSuffix(s.text, []byte("IdWord]"))
	if !hasIdentity && (bytes.HasPrefix(s.text, []byte("[p,")) || bytes.IndexByte(s.text, ' ') >= 0 && !s.options.Format.IsList()) {
		return silent
	}
	list := read.ListOf(s.text)
	if list.Opener == 0 || list.Count(3) != 2 || read.IsIntegers(list.Content()) || list.Each(read.IsTietzeList) {
		return silent
	}
	return signIf(hasIdentity || s.options.Format.IsList() || bytes.ContainsAny(s.text, "*^") || capitalLetter().Match(s.text), suggests)
}

// hasColumns holds for a tab or a wide gap between two factors. Tabs alone may part the letters of a row of integers.
func hasColumns(s *subject) sign {
	hasTab := bytes.IndexByte(s.text, '\t') >= 0
	if read.IsIntegers(s.text) {
		return signIf(hasTab && bytes.ContainsAny(s.text, " ,") && isBareList(s.text), suggests)
	}
	return signIf(hasTab && isBareList(s.text) || hasWideGap(s.text), suggests)
}

func hasWideGap(text []byte) bool {
	if !bytes.Contains(text, []byte("  ")) && !bytes.Contains(text, []byte("\u2003")) || isBareList(text) {
		return false
	}
	columns := read.ColumnsOf(text)
	return columns.Opener == 0 && columns.Count(2) == 2
}

func hasPartedCell(s *subject) sign {
	hasBreak := bytes.IndexByte(s.text, '\n') >= 0 || bytes.IndexByte(s.text, '\t') >= 0
	return signIf(hasBreak && isBareList(s.text) || hasWideGap(s.text), suggests)
}

var straySubscript = pattern.Lazy(`a\d+ 1\b`)

// hasStraySubscript holds for a power and an index that a PDF has set side by side. Such text has no ^.
func hasStraySubscript(s *subject) sign {
	if bytes.IndexByte(s.text, '^') >= 0 {
		return dismisses
	}
	return signIf(bytes.Contains(s.text, []byte(" 1")) && straySubscript().Match(s.text), suggests)
}

// isBareList reports whether text has several entries, and no bracket around them.
func isBareList(text []byte) bool {
	list := read.ListOf(text)
	return list.Opener == 0 && list.Count(2) == 2
}

func hasWideSpace(s *subject) sign {
	if !bytes.Contains(s.text, []byte(`quad`)) || bytes.Count(s.text, []byte("$")) > 2 && !bytes.HasPrefix(s.text, []byte("$$")) {
		return silent // two formulas are an error
	}
	return signIf(isBareList(s.text), suggests)
}
