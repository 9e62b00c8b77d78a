package word

import (
	"fmt"
	"strings"
)

const openers, closers = "([{", ")]}"

func isOpener(c byte) bool { return c == '(' || c == '[' || c == '{' }
func isCloser(c byte) bool { return c == ')' || c == ']' || c == '}' }

func closerOf(opener byte) string {
	i := strings.IndexByte(openers, opener)
	return closers[i : i+1]
}

// bracket reads a group, a commutator, a Tietze list or the argument (0).
func (p *Parser) bracket() error {
	open := p.pos
	p.pos++
	count, onlyIntegers := p.integersUpTo(closerOf(p.text[open]))
	switch {
	case !onlyIntegers:
		return p.entries(open, false)
	case p.alphabet.isFunctions():
		return p.argument(open, count)
	case p.text[open] == '{':
		return p.entries(open, false)
	default:
		return p.tietzeList(open)
	}
}

func (p *Parser) commCall(start int) error {
	if !p.acceptAfterSpace("(") {
		return p.reject(start, "expected Comm(u,v)")
	}
	return p.entries(p.pos-1, true)
}

// entries reads what the bracket at open holds, and its closer. Several
// entries are a left-normed commutator.
func (p *Parser) entries(open int, needsComma bool) error {
	if p.depth++; p.depth > maxDepth {
		return p.errorAt(open, fmt.Sprintf("brackets are nested past the limit of %d", maxDepth))
	}
	first := p.plan.mark()
	if err := p.product(); err != nil {
		return err
	}
	if needsComma && p.peek() != ',' {
		return p.unexpected(`"," and the second entry of Comm(u,v)`)
	}
	for p.peek() == ',' && p.text[open] != '{' {
		if err := p.commutatorEntry(first); err != nil {
			return err
		}
	}
	if closer := closerOf(p.text[open]); !p.accept(closer) {
		return p.unexpected(fmt.Sprintf("%q to close the %q at column %d", closer, p.text[open:open+1], p.column(open)))
	}
	p.depth--
	return nil
}

func (p *Parser) commutatorEntry(first mark) error {
	comma, next := p.pos, p.plan.mark()
	if p.alphabet == Hydra {
		return p.inverseInHydra(comma)
	}
	p.pos++
	if err := p.product(); err != nil {
		return err
	}
	if !p.plan.commutator(first, next) {
		return p.tooLong(comma)
	}
	return nil
}

// integersUpTo counts the integers ahead, and reports whether nothing else
// stands before the closer, or before the end if closer is empty.
func (p *Parser) integersUpTo(closer string) (count int, only bool) {
	ahead := p.scanner
	for ; ; count++ {
		ahead.skip()
		if _, ok := ahead.acceptInteger(); !ok {
			break
		}
		ahead.acceptAfterSpace(",")
	}
	if closer == "" {
		return count, ahead.atEnd()
	}
	return count, ahead.accept(closer)
}

// isBareTietzeList reports whether the whole word is a list such as "1 -2".
// A lone 1 is the identity.
func (p *Parser) isBareTietzeList() bool {
	count, onlyIntegers := p.integersUpTo("")
	return onlyIntegers && count > 1 && !p.alphabet.isFunctions()
}

// tietzeList reads the signed generator numbers of the list at start, which
// integersUpTo has vouched for.
func (p *Parser) tietzeList(start int) error {
	for {
		p.skip()
		entry := p.pos
		n, ok := p.acceptInteger()
		if !ok {
			break
		}
		if len(p.generators.order) == 0 {
			return p.errorAt(start, "found a list of integers; to read it as a Tietze list, give the order "+generatorsHint)
		}
		letter, err := p.numbered(entry, max(n, -n)-1)
		if err != nil {
			return err
		}
		if n < 0 {
			letter = letter.Inverse()
		}
		if err := p.admit(entry, letter); err != nil {
			return err
		}
		if !p.plan.letter(letter) {
			return p.tooLong(entry)
		}
		p.acceptAfterSpace(",")
	}
	if !p.atEnd() {
		p.pos++
	}
	return nil
}

// argument reads the (0) that may end a function word. Any other number is
// refused, since A2(1) would otherwise be A2 times the identity, at 0.
func (p *Parser) argument(open, count int) error {
	p.skip()
	n, _ := p.acceptInteger()
	if count != 1 || n != 0 || p.text[open] != '(' || !p.acceptAfterSpace(")") {
		return p.errorAt(open, "found an argument other than (0); function words are evaluated at 0")
	}
	if p.skip(); !p.atEnd() {
		return p.unexpected("the end of the word after (0); A2(A1(0)) is written A2 A1")
	}
	return nil
}
