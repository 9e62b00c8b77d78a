package corpus

import (
	"bytes"
	"fmt"
	"regexp"

	"hydraq/tasks"
)

const faultNestedList = "this is a list inside the list: flatten it with Flat, or write Comm(u,v) for a commutator"

var (
	listStops = newByteSet("\n#\\,[](){}")
	// listPrefix is what stands before a list in a file that GAP can read back.
	listPrefix = regexp.MustCompile(`^\s*(return\b|\w+\s*:=)`)
)

// A gapReader reads lists of words, [ w1, w2, … ], laid out in any way.
type gapReader struct {
	in     *scanner
	word   textBuffer
	opened int64 // the line of the open list's bracket, or 0 between lists
}

func (g *gapReader) next(e *tasks.Entry) error {
	for {
		if g.opened == 0 {
			if err := g.openList(); err != nil {
				return err
			}
		}
		for g.in.skipSpace(); g.in.acceptJoin(); {
			g.in.skipSpace()
		}
		if g.in.peek() != ']' {
			return g.readEntry(e)
		}
		if err := g.closeList(); err != nil {
			return err
		}
	}
}

// openList consumes the start of a list, or returns io.EOF.
func (g *gapReader) openList() error {
	if g.in.skipSpace() == endOfInput {
		return g.in.err
	}
	g.in.skip(g.prefixLength())
	if g.in.skipSpace() == endOfInput {
		return cutShort(g.in, "the list", g.in.line)
	}
	if !g.in.accept('[') {
		return g.unexpected("expected [ to start a list")
	}
	g.opened = g.in.line
	return nil
}

func (g *gapReader) prefixLength() int {
	if g.in.peek() == '[' {
		return 0
	}
	line, _ := g.in.lineAt(0)
	return len(listPrefix.Find(line))
}

// closeList consumes the end of a list. If anything but another list follows,
// the bracket did not mean what it seemed to.
func (g *gapReader) closeList() error {
	g.in.accept(']')
	g.opened = 0
	for next := g.in.skipSpace(); next == ';' || next == ','; next = g.in.skipSpace() {
		g.in.skip(1)
	}
	if next := g.in.peek(); next != endOfInput && next != '[' && g.prefixLength() == 0 {
		return g.unexpected("expected nothing after the ] that ends the list")
	}
	return nil
}

func (g *gapReader) unexpected(expectation string) error {
	found, _ := g.in.runeAt(0)
	return fmt.Errorf("line %d: found %q, %s; for one word a line, use --input text", g.in.line, found, expectation)
}

func (g *gapReader) readEntry(e *tasks.Entry) error {
	e.Line = g.in.line
	if err := g.readWord(); err != nil {
		return err
	}
	if !g.in.accept(',') {
		if err := g.closeList(); err != nil {
			return err
		}
	}
	switch word := trimSpace(g.word.text()); {
	case g.word.tooLong():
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
	g.word.reset(maxWordBytes)
	for inner := (nesting{}); ; {
		stop := g.in.copyUntil(listStops, &g.word)
		switch {
		case stop == endOfInput:
			return cutShort(g.in, "the list", g.opened)
		case stop == ',' && inner.none() || inner.endsList(rune(stop)):
			return nil
		case stop == '\n' || stop == '#':
			g.in.skipSpace()
			if !bytes.HasSuffix(g.word.tail, []byte{' '}) {
				g.word.writeByte(' ')
			}
			continue
		case g.in.acceptJoin():
			continue
		case stop == '\\' && g.in.peekAt(1) == ',':
			g.copyByte() // the thin space of LaTeX
		}
		inner.add(rune(stop))
		g.copyByte()
	}
}

func (g *gapReader) copyByte() {
	g.word.write(g.in.rest[:1])
	g.in.skip(1)
}

// A nesting counts the brackets that are open in an entry of a list. Square ones
// count apart, so that a stray one of the others cannot hide the list's end.
type nesting struct{ square, round int }

func (n *nesting) add(r rune) {
	if r == '[' || r == ']' {
		n.square += bracketStep(r)
	} else {
		n.round = max(n.round+bracketStep(r), 0)
	}
}

func (n *nesting) none() bool { return n.square == 0 && n.round == 0 }

func (n *nesting) endsList(r rune) bool { return r == ']' && n.square == 0 }

// bracketStep returns what r adds to the depth of brackets.
func bracketStep(r rune) int {
	switch r {
	case '[', '(', '{':
		return 1
	case ']', ')', '}':
		return -1
	}
	return 0
}

// isPrintedList reports whether word is spaced as GAP prints a list, and is not
// one of integers. The parser would take it for a commutator, which GAP never means.
func isPrintedList(word []byte) bool {
	return bytes.HasPrefix(word, []byte("[ ")) && bytes.HasSuffix(word, []byte(" ]")) &&
		len(bytes.TrimFunc(word[1:len(word)-1], inIntegerList)) > 0
}

// inIntegerList reports whether r may stand between the brackets of a Tietze list.
func inIntegerList(r rune) bool {
	return '0' <= r && r <= '9' || r == ',' || r == '-' || r == '−' || isSpace(r)
}
