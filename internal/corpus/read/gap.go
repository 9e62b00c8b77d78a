package read

import (
	"bytes"
	"fmt"
	"regexp"

	"hydraq/internal/corpus/scan"
	"hydraq/internal/entry"
)

const faultNestedList = "this is a list inside the list: flatten it with Flat, or write Comm(u,v) for a commutator"

var (
	listStops = scan.NewByteSet("\n#\\,[](){}")
	// ListPrefix is what stands before a list in a file that GAP can read back.
	ListPrefix = regexp.MustCompile(`^\s*(return\b|\w+\s*:=)`)
)

// A gapReader reads lists of words, [ w1, w2, … ], laid out in any way.
type gapReader struct {
	in     *scan.Scanner
	word   scan.Buffer
	opened int64 // the line of the open list's bracket, or 0 between lists
}

func (g *gapReader) Step(e *entry.Entry) (found bool, err error) { return true, g.next(e) }

func (g *gapReader) next(e *entry.Entry) error {
	for {
		if g.opened == 0 {
			if err := g.openList(); err != nil {
				return err
			}
		}
		for g.in.SkipSpace(); g.in.AcceptJoin(); {
			g.in.SkipSpace()
		}
		if g.in.Peek() != ']' {
			return g.readEntry(e)
		}
		if err := g.closeList(); err != nil {
			return err
		}
	}
}

// openList consumes the start of a list, or returns io.EOF.
func (g *gapReader) openList() error {
	if g.in.SkipSpace() == scan.End {
		return g.in.Err
	}
	g.in.Skip(g.prefixLength())
	if g.in.SkipSpace() == scan.End {
		return cutShort(g.in, "the list", g.in.Line)
	}
	if !g.in.Accept('[') {
		return g.unexpected("expected [ to start a list")
	}
	g.opened = g.in.Line
	return nil
}

func (g *gapReader) prefixLength() int {
	if g.in.Peek() == '[' {
		return 0
	}
	line, _ := g.in.LineAt(0)
	return len(ListPrefix.Find(line))
}

// closeList consumes the end of a list. If anything but another list follows,
// the bracket did not mean what it seemed to.
func (g *gapReader) closeList() error {
	g.in.Accept(']')
	g.opened = 0
	for next := g.in.SkipSpace(); next == ';' || next == ','; next = g.in.SkipSpace() {
		g.in.Skip(1)
	}
	if next := g.in.Peek(); next != scan.End && next != '[' && g.prefixLength() == 0 {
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
	if err := g.readWord(); err != nil {
		return err
	}
	if !g.in.Accept(',') {
		if err := g.closeList(); err != nil {
			return err
		}
	}
	switch word := scan.TrimSpace(g.word.Text()); {
	case g.word.TooLong():
		e.Fault = faultTooLong
	case isPrintedList(word):
		e.Fault = faultNestedList
	default:
		setWord(e, word)
	}
	return nil
}

// readWord reads up to the comma or bracket that ends an entry.
func (g *gapReader) readWord() error {
	g.word.Reset(maxWordBytes)
	for inner := (Nesting{}); ; {
		stop := g.in.CopyUntil(listStops, &g.word)
		switch {
		case stop == scan.End:
			return cutShort(g.in, "the list", g.opened)
		case stop == ',' && inner.None() || inner.EndsList(rune(stop)):
			return nil
		case stop == '\n' || stop == '#':
			g.in.SkipSpace()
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
}

func (g *gapReader) copyByte() {
	g.word.Add(g.in.Rest[:1])
	g.in.Skip(1)
}

// isPrintedList reports whether word is spaced as GAP prints a list, and is not
// one of integers. The parser would take it for a commutator, which GAP never means.
func isPrintedList(word []byte) bool {
	return bytes.HasPrefix(word, []byte("[ ")) && bytes.HasSuffix(word, []byte(" ]")) &&
		len(bytes.TrimFunc(word[1:len(word)-1], InIntegerList)) > 0
}

// InIntegerList reports whether r may stand between the brackets of a Tietze list.
func InIntegerList(r rune) bool {
	return '0' <= r && r <= '9' || r == ',' || r == '-' || r == '−' || scan.IsSpace(r)
}
