package guess

import (
	"errors"

	"hydraq/internal/corpus/read"
	"hydraq/internal/corpus/scan"
)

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
	in     *scan.Scanner
	offset int
}

// next returns the next character outside comments and joins, or scan.End,
// which it also returns at maxLookahead.
func (l *lookahead) next() rune {
	for inComment := false; l.offset < maxLookahead; {
		r, size := l.in.RuneAt(l.offset)
		if r == '\\' && !inComment {
			if length := l.in.JoinAt(l.offset); length > 0 {
				l.offset += length
				continue
			}
		}
		l.offset += size
		if inComment = inComment || r == '#'; !inComment || r == '\n' || r == scan.End {
			return r
		}
	}
	return scan.End
}

func (l *lookahead) nextGraphic() rune {
	for {
		if r := l.next(); !scan.IsSpace(r) {
			return r
		}
	}
}

// A bracket describes the square bracket that starts a file, as far as it was read.
type bracket struct {
	inner    read.Nesting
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
		b.carried = b.carried || b.inner.None() && (b.lastSeen == ',' || b.lastSeen == '[' || b.lastSeen == '*')
	case b.inner.EndsList(r):
		b.closed = true
	case read.BracketStep(r) != 0:
		b.inner.Add(r)
		b.nested = true
	case r == ',' && b.inner.None():
		b.commas++
	case '0' <= r && r <= '9':
		b.digits = true
	case !read.InIntegerList(r):
		b.letters = true
	}
	if !scan.IsSpace(r) {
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
func listOrWord(in *scan.Scanner, named read.Format) (read.Format, error) {
	ahead := lookahead{in: in}
	ahead.nextGraphic()
	first, _ := in.RuneAt(ahead.offset)
	b := bracket{lastSeen: '[', spaced: scan.IsSpace(first)}
	for !b.closed {
		r := ahead.next()
		if r == scan.End || b.lines > 0 && ahead.offset > sampleBytes {
			return b.unclosedFormat(named, ahead.offset)
		}
		switch b.add(r); {
		case b.inner.Square+b.inner.Round > maxDepth:
			return read.Text, nil
		case b.isLongList(ahead.offset):
			return read.GAP, nil
		}
	}
	return b.closedFormat(named, &ahead)
}

func (b *bracket) unclosedFormat(named read.Format, bytesRead int) (read.Format, error) {
	switch {
	case b.isTietze():
		return read.Text, nil
	case named == read.GAP || b.carried || b.isTietzeLists():
		return read.GAP, nil
	case bytesRead >= maxLookahead && b.commas > 0:
		return "", errAmbiguous
	case b.lines == 0 && b.spaced:
		return read.GAP, nil // cut short in its first line
	}
	return read.Text, nil // the first word lacks a bracket, which costs only that word
}

func (b *bracket) closedFormat(named read.Format, ahead *lookahead) (read.Format, error) {
	switch {
	case b.isTietze():
		return read.Text, nil
	case b.lines > 0 && (b.spaced || named == read.GAP || b.cannotBeCommutator()):
		return read.GAP, nil
	}
	after := ahead.nextGraphic()
	for after == ';' || after == ',' {
		after = ahead.nextGraphic()
	}
	switch {
	case after != scan.End:
		return b.followedFormat(named, after, ahead.next())
	case ahead.in.Failure() != nil:
		return "", ahead.in.Err
	case b.lines > 0 || named == read.GAP || b.cannotBeCommutator():
		return read.GAP, nil
	}
	return "", errAmbiguous
}

func (b *bracket) cannotBeCommutator() bool {
	return b.commas == 0 || b.commas > maxCommutatorEntries || b.isTietzeLists()
}

// followedFormat is for a bracket that has more after it, which starts with
// first and second. Where the signs of a list and of a word conflict, it asks.
func (b *bracket) followedFormat(named read.Format, first, second rune) (read.Format, error) {
	switch {
	case b.lines > 0:
		return "", errAmbiguous
	case first != '[':
		return read.Text, nil
	case named == read.GAP && b.spaced:
		return read.GAP, nil
	case named == read.GAP || b.spaced && scan.IsSpace(second) && (b.letters || b.nested):
		return "", errAmbiguous
	}
	return read.Text, nil
}
