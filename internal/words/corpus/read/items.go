package read

import (
	"bytes"
	"iter"
	"strings"
	"unicode/utf8"

	"hydraq/core/word"
	"hydraq/internal/text/pattern"
	"hydraq/internal/words/corpus/scan"
)

// Items walks over the entries of the list that a text is.
type Items struct {
	// Opener is the bracket around the whole text, or 0 if there is none. Entries
	// without one are also parted by tabs, line breaks and the ends of formulas.
	Opener byte
	rest   []byte
	// gapsPart says that any wide gap parts entries too, as it does if there are several equals signs.
	gapsPart bool
	// keepsNumbers says that the comma of a number such as 65,536 parts nothing.
	keepsNumbers bool
}

// ListOf sees text as a list, which may have only one entry.
func ListOf(text []byte) Items {
	text = scan.TrimSpace(text)
	inner, bare := trimFormula(text), Items{rest: text, gapsPart: bytes.Count(text, []byte("=")) > 1+bytes.Count(text, []byte("=="))}
	if len(inner) < 2 || inner[0] != '[' && inner[0] != '(' {
		return bare
	}
	depth := 0
	for i, c := range inner {
		if depth += BracketStep(rune(c)); depth == 0 && i < len(inner)-1 {
			return bare
		}
	}
	if closer := inner[len(inner)-1]; depth != 0 || (closer == ']') != (inner[0] == '[') {
		return bare
	}
	return Items{Opener: inner[0], rest: bytes.TrimSuffix(inner[1:len(inner)-1], []byte(`\right`))}
}

// ColumnsOf is [ListOf] for a text that is taken to hold words. If nothing else parts
// it, and it has no equals sign, then two spaces in a row do.
func ColumnsOf(text []byte) Items {
	list := ListOf(text)
	if IsIntegers(list.Content()) {
		return list
	}
	list.keepsNumbers = true
	list.gapsPart = list.gapsPart || list.Opener == 0 && bytes.IndexByte(text, '=') < 0 && !hasComparison(text) && list.Count(2) < 2
	return list
}

func hasComparison(text []byte) bool {
	return bytes.Contains(text, []byte("vs")) || bytes.ContainsAny(text, "<>")
}

// trimFormula removes the marks and the stop around a formula.
func trimFormula(text []byte) []byte {
	for size := 0; size != len(text); {
		size, text = len(text), scan.TrimSpace(text)
		if !isMagmaDollar(text) {
			for _, mark := range []string{"$", `\[`, `\(`, `\left`} {
				text = bytes.TrimPrefix(text, []byte(mark))
			}
		}
		for _, mark := range []string{"$", `\]`, `\)`, `\\`, ".", ","} {
			text = bytes.TrimSuffix(text, []byte(mark))
		}
	}
	return text
}

// Content returns what is left of the list.
func (l *Items) Content() []byte { return scan.TrimSpace(l.rest) }

// Next returns the next entry, or false after the last. A comma may follow that.
func (l *Items) Next() (item []byte, ok bool) {
	var depth, marks, end int // marks counts those of formulas since the last token, which ends at end
	var afterOperand, parted bool
	var size int
	for i := 0; i < len(l.rest); i += size {
		var kind tokenKind
		switch kind, size = tokenAt(l.rest[i:]); kind {
		case space:
			continue
		case wideSpace, formulaMark:
			marks++
			parted = parted || l.Opener == 0 && (kind == wideSpace || marks > 1)
			continue
		case operand:
			if depth == 0 && afterOperand && (parted || isSecondRow(l.rest[:end], l.rest[i]) || l.gapsPart && word.IsWideGap(l.rest[end:i])) {
				return l.take(end, i), true
			}
		case operator:
			if depth == 0 && l.rest[i] == ',' && (!l.keepsNumbers || !groupsDigits(l.rest[:i], l.rest[i+1:])) {
				return l.take(end, i+1), true
			}
		}
		depth = max(depth+BracketStep(rune(l.rest[i])), 0)
		afterOperand, parted, marks, end = kind == operand, false, 0, i+size
	}
	return l.take(end, len(l.rest)), end > 0
}

func (l *Items) take(end, next int) (item []byte) {
	item, l.rest = scan.TrimSpace(l.rest[:end]), l.rest[next:]
	return item
}

// All yields the entries that are left, and does not move l.
func (l *Items) All() iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		ahead := *l
		for item, ok := ahead.Next(); ok && yield(item); item, ok = ahead.Next() {
			continue
		}
	}
}

// Count returns the number of entries that are left, up to most.
func (l *Items) Count(most int) (n int) {
	for range l.All() {
		if n++; n == most {
			break
		}
	}
	return n
}

// Each reports whether there are entries left, and holds is true of every one.
func (l *Items) Each(holds func(item []byte) bool) (all bool) {
	for item := range l.All() {
		if all = holds(item); !all {
			break
		}
	}
	return all
}

// isSecondRow reports whether next opens a row of a matrix, after the row before.
func isSecondRow(before []byte, next byte) bool {
	return (next == '[' || next == '(') && IsTietzeList(scan.TrimSpace(before))
}

type tokenKind uint8

const (
	operand  tokenKind = iota
	operator           // also what can only end a word
	space
	wideSpace
	formulaMark
)

var commandKinds = []struct {
	names []string
	kind  tokenKind
}{
	{[]string{`\quad`, `\qquad`, `\\`}, wideSpace},
	{[]string{`\(`, `\)`, `\[`, `\]`}, formulaMark},
	{[]string{`\ `, `\,`, `\;`, `\:`, `\!`}, space},
	{[]string{`\cdot`, `\circ`, "·", "⋅", "∘"}, operator},
}

// tokenAt tells as much of the first token of text as parting a list takes.
func tokenAt(text []byte) (kind tokenKind, size int) {
	switch c := text[0]; {
	case c == ' ':
		return space, 1
	case c == '\t' || c == '\n' || c == '&':
		return wideSpace, 1
	case c == '$' && !isMagmaDollar(text):
		return formulaMark, 1
	case strings.IndexByte("*/^=,;.", c) >= 0:
		return operator, 1
	case c == '\'' || c == '"': // a whole string, if it is closed
		return operand, bytes.IndexByte(text[1:], c) + 2
	case c != '\\' && c < utf8.RuneSelf:
		return operand, 1
	}
	if r, size := utf8.DecodeRune(text); scan.IsSpace(r) {
		return space, size
	}
	for _, commands := range commandKinds {
		for i, name := range commands.names {
			if hasAnyPrefix(text, commands.names[i:i+1]) {
				return commands.kind, len(name)
			}
		}
	}
	return operand, 1
}

// appendItem appends an entry as a word of its own: without Python's quotes, and
// without the marks of a formula, whose partners may be in other entries.
func appendItem(dst, item []byte) []byte {
	if isQuoted(item) {
		return append(dst, bytes.ReplaceAll(item[1:len(item)-1], []byte(`\\`), []byte(`\`))...)
	}
	start := len(dst)
	for len(item) > 0 {
		kind, size := tokenAt(item)
		if kind != formulaMark && kind != wideSpace && item[0] != ' ' {
			dst = append(dst, item[:size]...)
		} else if len(dst) > start && dst[len(dst)-1] != ' ' {
			dst = append(dst, ' ')
		}
		item = item[size:]
	}
	return bytes.TrimRight(dst, " ")
}

func isQuoted(item []byte) bool {
	n := len(item)
	return n >= 2 && (item[0] == '\'' || item[0] == '"') && bytes.IndexByte(item[1:], item[0]) == n-2
}

var syllable = pattern.Lazy(`^\(\s*'?[A-Za-z$][\w.{}]*'?\s*,\s*[-+−]?\d+\s*\)$`)

// IsSyllable reports whether item is a pair such as (a1, -2). The parser reads a list of them as one word.
func IsSyllable(item []byte) bool { return syllable().Match(item) }

// InIntegerList reports whether r may stand between the brackets of a Tietze list.
func InIntegerList(r rune) bool {
	return '0' <= r && r <= '9' || r == ',' || r == '-' || r == '−' || r == '.' || scan.IsSpace(r)
}

// IsIntegers reports whether text is some integers and what may stand between them.
func IsIntegers(text []byte) bool {
	return len(bytes.TrimLeftFunc(text, InIntegerList)) == 0 && bytes.ContainsAny(text, digits)
}

// IsTietzeList reports whether text is one bracket around nothing but integers.
func IsTietzeList(text []byte) bool {
	n := len(text)
	return n >= 2 && (text[0] == '[' && text[n-1] == ']' || text[0] == '(' && text[n-1] == ')') &&
		len(bytes.TrimRightFunc(text[1:n-1], InIntegerList)) == 0
}

// Integers returns the numbers that text lists, with commas or spaces between them.
func Integers(text []byte) iter.Seq[[]byte] {
	return bytes.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || scan.IsSpace(r) })
}
