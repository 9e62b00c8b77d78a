package read

import (
	"bytes"
	"fmt"

	"hydraq/internal/text/pattern"
	"hydraq/internal/words/corpus/scan"
	"hydraq/internal/words/entry"
)

const faultNestedList = "this is a list inside the list: flatten it with Flat, or say what it is with --list"

var (
	listStops = scan.NewByteSet("\n#\\,[](){}")
	// ListPrefix matches what stands before a list in a file that GAP can read back.
	ListPrefix = pattern.Lazy(`^\s*(return\b|\w+\s*:=)`)
)

// A gapReader reads lists of words, [ w1, w2, … ], laid out in any way.
type gapReader struct {
	in      *scan.Scanner
	options Options
	waiter  waiter
	word    scan.Buffer
	opened  int64 // the line of the open list's bracket, or 0 between lists
	entries int   // read from that list
	// endsAnywhere is for a list inside other text, which is not for this reader to judge.
	endsAnywhere bool
}

func newGAPReader(in *scan.Scanner, options Options, endsAnywhere bool) *gapReader {
	return &gapReader{in: in, options: options, waiter: newWaiter(in, options.Pace), endsAnywhere: endsAnywhere}
}

func (g *gapReader) Step(e *entry.Entry) (found bool, err error) {
	if g.opened == 0 {
		return g.openList(e)
	}
	for g.in.SkipSpace(); g.in.AcceptJoin(); {
		g.in.SkipSpace()
	}
	if g.in.Peek() == ']' {
		return false, g.closeList()
	}
	return true, g.readEntry(e)
}

// openList consumes the start of a list, or returns io.EOF. A list of integers is itself a word.
func (g *gapReader) openList(e *entry.Entry) (found bool, err error) {
	if g.in.SkipSpace() == scan.End {
		return false, g.in.Err
	}
	if atPrompt(g.in) { // where a list was copied from the screen
		g.in.NextLine()
		return false, nil
	}
	g.options.Origin.setToLine(g.in, g.options.Pace)
	g.in.Skip(g.prefixLength())
	switch next := g.in.SkipSpace(); {
	case next == scan.End:
		return false, cutShort(g.in, "the list", g.in.Line)
	case next != '[':
		return false, g.unexpected("expected [ to start a list")
	}
	g.opened, g.entries = g.in.Line, 0
	if !g.atTietzeList() {
		g.in.Skip(1)
		return false, nil
	}
	e.Line = g.in.Line
	if _, err := g.readWord(true); err != nil {
		return false, err
	}
	if e.Word = g.word.Text(); g.word.TooLong() {
		e.Fault = faultTooLong
	}
	return true, g.afterList()
}

// atTietzeList reports whether the bracket that comes next holds only integers.
// With no generators to number, a list of 1s is one of identities.
func (g *gapReader) atTietzeList() bool {
	for offset, isWord := 1, false; ; {
		r, size := g.in.RuneAt(offset)
		if r == ']' || offset > scan.MaxLineAhead {
			return isWord
		}
		if !InIntegerList(r) {
			return false
		}
		isWord = isWord || r == '-' || '0' <= r && r <= '9' && (r != '1' || g.options.Generators != "")
		offset += size
	}
}

func (g *gapReader) prefixLength() int {
	if g.in.Peek() == '[' {
		return 0
	}
	line, _ := g.in.LineAt(0)
	return len(ListPrefix().Find(line))
}

func (g *gapReader) closeList() error {
	g.in.Accept(']')
	return g.afterList()
}

// afterList consumes the punctuation after a list. If anything but another list
// follows, the bracket did not mean what it seemed to.
func (g *gapReader) afterList() error {
	line := g.in.Line
	g.opened = 0
	end := len(g.in.Rest) - len(bytes.TrimLeft(g.in.Rest, ";, "))
	if g.in.PeekAt(end) == '\n' && g.waiter.pausesAt(end+1) {
		g.in.NextLine()
		return nil
	}
	for next := g.in.SkipSpace(); next == ';' || next == ','; next = g.in.SkipSpace() {
		g.in.Skip(1)
	}
	switch next := g.in.Peek(); {
	case next == scan.End || next == '[' || g.prefixLength() > 0:
	case g.endsAnywhere && (g.in.Line > line || next == ')'), atPrompt(g.in):
	default:
		return g.unexpected("expected nothing after the ] that ends the list")
	}
	return nil
}

func (g *gapReader) unexpected(expectation string) error {
	found, _ := g.in.RuneAt(0)
	return fmt.Errorf("line %d: found %q, %s; for one word a line, use --input text", g.in.Line, found, expectation)
}

func (g *gapReader) readEntry(e *entry.Entry) error {
	e.Line = g.in.Line
	hasBareBreak, err := g.readWord(false)
	if err != nil {
		return err
	}
	g.entries++
	isOnlyEntry := g.entries == 1 && g.in.Peek() == ']'
	if !g.in.Accept(',') && g.in.Peek() == ']' {
		if err := g.closeList(); err != nil {
			return err
		}
	}
	switch word := scan.TrimSpace(g.word.Text()); {
	case g.word.TooLong():
		e.Fault = faultTooLong
	case isPrintedList(word) && g.options.List == "":
		e.Fault = faultNestedList
	case isOnlyEntry && hasBareBreak:
		e.Fault = faultSpreadRows
	default:
		setWord(e, word)
	}
	return nil
}

// readWord reads up to the comma or bracket that ends an entry, or up to the next
// row of a matrix. If isBracket is set, it reads the one bracket that comes next.
// It reports whether only a line end parts two factors.
func (g *gapReader) readWord(isBracket bool) (hasBareBreak bool, err error) {
	g.word.Reset(maxWordBytes)
	for inner := (Nesting{}); !isBracket || !inner.None() || g.word.Size() == 0; {
		stop := g.in.CopyUntil(listStops, &g.word)
		switch {
		case stop == scan.End:
			return false, cutShort(g.in, "the list", g.opened)
		case stop == ',' && g.atGroupOfDigits():
		case stop == ',' && inner.None() || inner.EndsList(rune(stop)), stop == '[' && inner.None() && g.holdsRow():
			return hasBareBreak, nil
		case stop == '\n' || stop == '#':
			next := g.in.SkipSpace()
			hasBareBreak = hasBareBreak || inner.None() && next != ']' && next != '*' && next != '^' && !endsInOperator(g.word.Tail) && !g.holdsRow()
			if !bytes.HasSuffix(g.word.Tail, []byte{' '}) {
				g.word.AddByte(' ')
			}
			continue
		case g.in.AcceptJoin():
			continue
		case stop == '\\' && g.in.PeekAt(1) == ',':
			g.copyByte() // the thin space of LaTeX
		}
		inner.Add(rune(stop))
		g.copyByte()
	}
	return false, nil
}

// atGroupOfDigits reports whether the comma that comes next is inside a number.
func (g *gapReader) atGroupOfDigits() bool {
	return g.options.Edition >= Second && isDigit(byte(g.in.PeekAt(1))) && groupsDigits(g.word.Tail, g.in.Ahead(len(",536 "))[1:])
}

// holdsRow reports whether the word so far is a whole list of integers.
func (g *gapReader) holdsRow() bool {
	tail, isRow := bytes.CutSuffix(scan.TrimSpace(g.word.Tail), []byte("]"))
	return isRow && isOpenList(g.word.Head(), tail)
}

func (g *gapReader) copyByte() {
	g.word.Add(g.in.Rest[:1])
	g.in.Skip(1)
}

// isPrintedList reports whether word is spaced as GAP prints a list, and is not
// one of integers. The parser would take it for a commutator, which GAP never means.
func isPrintedList(word []byte) bool {
	return bytes.HasPrefix(word, []byte("[ ")) && bytes.HasSuffix(word, []byte(" ]")) && !IsTietzeList(word)
}
