package corpus

import "errors"

const (
	maxLookahead = 64 << 20 // room for a commutator at the default limit on letters
	sampleBytes  = 1 << 20  // what is read of a long list to know it for one
	// A commutator doubles in length with each entry, and nests only so deep.
	maxCommutatorEntries = 64
	maxDepth             = 1000
)

var errAmbiguous = errors.New("[ u, v ] could be a list of words or their commutator: " +
	"use --input gap for the list, or --input text for the commutator")

// A lookahead walks over input without consuming it.
type lookahead struct {
	in     *scanner
	offset int
}

// next returns the next character outside comments and joins, or endOfInput,
// which it also returns at maxLookahead.
func (l *lookahead) next() rune {
	for inComment := false; l.offset < maxLookahead; {
		r, size := l.in.runeAt(l.offset)
		if r == '\\' && !inComment {
			if length := l.in.joinAt(l.offset); length > 0 {
				l.offset += length
				continue
			}
		}
		l.offset += size
		if inComment = inComment || r == '#'; !inComment || r == '\n' || r == endOfInput {
			return r
		}
	}
	return endOfInput
}

func (l *lookahead) nextGraphic() rune {
	for {
		if r := l.next(); !isSpace(r) {
			return r
		}
	}
}

// A bracket describes the square bracket that starts a file, as far as it was read.
type bracket struct {
	inner    nesting
	spaced   bool // as GAP and Magma print a list
	closed   bool
	commas   int // that are directly inside it
	letters  bool
	digits   bool
	nested   bool
	lines    int  // the line ends inside it
	carried  bool // one of those lines stops where no word can
	lastSeen rune // other than space
}

func (b *bracket) add(r rune) {
	switch {
	case r == '\n':
		b.lines++
		b.carried = b.carried || b.inner.none() && (b.lastSeen == ',' || b.lastSeen == '[' || b.lastSeen == '*')
	case b.inner.endsList(r):
		b.closed = true
	case bracketStep(r) != 0:
		b.inner.add(r)
		b.nested = true
	case r == ',' && b.inner.none():
		b.commas++
	case '0' <= r && r <= '9':
		b.digits = true
	case !inIntegerList(r):
		b.letters = true
	}
	if !isSpace(r) {
		b.lastSeen = r
	}
}

func (b *bracket) isTietze() bool      { return b.digits && !b.letters && !b.nested }
func (b *bracket) isTietzeLists() bool { return b.digits && !b.letters && b.nested }

// isLongList reports whether the bracket is a list, however it may end.
func (b *bracket) isLongList(bytesRead int) bool {
	return !b.closed && (b.letters || b.nested) && (b.carried && b.spaced || bytesRead > sampleBytes && b.commas > maxCommutatorEntries)
}

// listOrWord tells whether the bracket that starts a file is a list of words,
// or belongs to the first word of a text file.
func listOrWord(in *scanner, named Format) (Format, error) {
	ahead := lookahead{in: in}
	ahead.nextGraphic()
	first, _ := in.runeAt(ahead.offset)
	b := bracket{lastSeen: '[', spaced: isSpace(first)}
	for !b.closed {
		r := ahead.next()
		if r == endOfInput || b.lines > 0 && ahead.offset > sampleBytes {
			return b.unclosedFormat(named, ahead.offset)
		}
		switch b.add(r); {
		case b.inner.square+b.inner.round > maxDepth:
			return Text, nil
		case b.isLongList(ahead.offset):
			return GAP, nil
		}
	}
	return b.closedFormat(named, &ahead)
}

func (b *bracket) unclosedFormat(named Format, bytesRead int) (Format, error) {
	switch {
	case b.isTietze():
		return Text, nil
	case named == GAP || b.carried || b.isTietzeLists():
		return GAP, nil
	case bytesRead >= maxLookahead && b.commas > 0:
		return "", errAmbiguous
	case b.lines == 0 && b.spaced:
		return GAP, nil // cut short in its first line
	}
	return Text, nil // the first word lacks a bracket, which costs only that word
}

func (b *bracket) closedFormat(named Format, ahead *lookahead) (Format, error) {
	switch {
	case b.isTietze():
		return Text, nil
	case b.lines > 0 && (b.spaced || named == GAP || b.cannotBeCommutator()):
		return GAP, nil
	}
	after := ahead.nextGraphic()
	for after == ';' || after == ',' {
		after = ahead.nextGraphic()
	}
	switch {
	case after != endOfInput:
		return b.followedFormat(named, after, ahead.next())
	case ahead.in.failure() != nil:
		return "", ahead.in.err
	case b.lines > 0 || named == GAP || b.cannotBeCommutator():
		return GAP, nil
	}
	return "", errAmbiguous
}

func (b *bracket) cannotBeCommutator() bool {
	return b.commas == 0 || b.commas > maxCommutatorEntries || b.isTietzeLists()
}

// followedFormat is for a bracket that has more after it, which starts with
// first and second. Where the signs of a list and of a word conflict, it asks.
func (b *bracket) followedFormat(named Format, first, second rune) (Format, error) {
	switch {
	case b.lines > 0:
		return "", errAmbiguous
	case first != '[':
		return Text, nil
	case named == GAP && b.spaced:
		return GAP, nil
	case named == GAP || b.spaced && isSpace(second) && (b.letters || b.nested):
		return "", errAmbiguous
	}
	return Text, nil
}
