package word

import (
	"cmp"
	"fmt"
)

// A Parser reads words in every notation that hydraq knows:
//
//	word    = product [ "=" product ] .
//	product = factor { [ "*" | "/" ] factor } .
//	factor  = primary [ power | "^" primary ] .
//	primary = letter | identity | tietze | open product { "," product } close .
//
// It reuses its buffers, and is not safe for concurrent use.
type Parser struct {
	syntax     Syntax
	generators generators
	shortcuts  [Psi + 1]*shortcuts // for each alphabet, made on first use

	scanner
	alphabet Alphabet
	depth    int
	plan     plan
}

// NewParser returns a parser for the given syntax.
func NewParser(syntax Syntax) (*Parser, error) {
	if err := syntax.validate(); err != nil {
		return nil, err
	}
	generators, err := parseGenerators(syntax.Generators)
	if err != nil {
		return nil, err
	}
	syntax.MaxLetters = cmp.Or(syntax.MaxLetters, DefaultMaxLetters)
	return &Parser{syntax: syntax, generators: generators}, nil
}

// Parse reads text as a word over the alphabet; u = v is read as u v⁻¹. It
// cancels nothing. The word is valid until the next call.
//
// The error, if any, is a [*SyntaxError].
func (p *Parser) Parse(alphabet Alphabet, text []byte) (Word, error) {
	if len(text) > MaxBytes {
		return nil, &SyntaxError{Cause: fmt.Sprintf("the word is past the limit of %d MiB", MaxBytes>>20)}
	}
	if p.shortcuts[alphabet] == nil {
		p.shortcuts[alphabet] = newShortcuts()
	}
	p.scanner, p.alphabet, p.depth = scanner{text: text}, alphabet, 0
	p.plan.reset(p.syntax.MaxLetters)
	defer p.release()
	if err := p.word(); err != nil {
		return nil, err
	}
	return p.plan.expand(), nil
}

// release lets go of what would otherwise stay in memory until the next word.
func (p *Parser) release() {
	p.text = nil
	p.plan.dropLargeBuffers()
}

func (p *Parser) word() error {
	p.skip()
	if p.atEnd() {
		return p.unexpected("a word; the identity is written 1")
	}
	if p.isBareTietzeList() {
		return p.tietzeList(p.pos)
	}
	if p.peek() == '*' {
		return p.unexpected("a word; if one starts in the line before, end that line with a backslash")
	}
	if err := p.product(); err != nil {
		return err
	}
	if p.peek() == '=' {
		if err := p.rightHandSide(); err != nil {
			return err
		}
	}
	switch {
	case p.atEnd():
		return nil
	case p.peek() == ',':
		return p.unexpected("one word; a commutator is written [u,v]")
	case isCloser(p.peek()):
		return p.unexpected("the end of the word; no bracket is open")
	default:
		return p.unexpected("the end of the word")
	}
}

func (p *Parser) rightHandSide() error {
	start := p.pos
	p.acceptAny("==", "=")
	if p.alphabet != Gamma {
		return p.reject(start, "but only --kind word compares two words")
	}
	side := p.plan.mark()
	if err := p.product(); err != nil {
		return err
	}
	return p.raise(side, -1, start)
}

// product reads factors up to the end, a closing bracket, "," or "=".
func (p *Parser) product() error {
	p.skip()
	for {
		p.shortcuts[p.alphabet].read(&p.scanner, &p.plan)
		if err := p.factor(); err != nil {
			return err
		}
		if err := p.divisors(); err != nil {
			return err
		}
		if c := p.peek(); p.atEnd() || isCloser(c) || c == ',' || c == '=' {
			return nil
		}
		if p.acceptAny("*", "·", "⋅", "∘", `\cdot`, `\circ`) {
			if p.skip(); p.atEnd() {
				return p.unexpected("a factor; if the word goes on in the next line, end this one with a backslash")
			}
		}
	}
}

// divisors reads any "/ factor" that come next, and the space after them.
func (p *Parser) divisors() error {
	for p.skip(); p.accept("/"); p.skip() {
		slash, divisor := p.pos-1, p.plan.mark()
		p.skip()
		if err := p.factor(); err != nil {
			return err
		}
		if err := p.raise(divisor, -1, slash); err != nil {
			return err
		}
	}
	return nil
}

func (p *Parser) factor() error {
	start, base := p.pos, p.plan.mark()
	raised, err := p.primary()
	if err == nil && !raised {
		raised, err = p.exponent(base)
	}
	if err == nil && raised {
		err = p.checkNoExponent()
	}
	if err != nil {
		return err
	}
	if letters, ok := p.plan.literalsSince(base); ok {
		p.shortcuts[p.alphabet].learn(p.text, start, p.pos, letters)
	}
	return nil
}

// primary reads what an exponent applies to. It reports whether it has read
// the exponent too, as in a^2_1.
func (p *Parser) primary() (raised bool, err error) {
	start := p.pos
	switch {
	case isOpener(p.peek()):
		return false, p.bracket()
	case p.accept("Comm"):
		return false, p.commCall(start)
	case p.acceptIdentity():
		return false, p.checkIdentity(start)
	}
	name, err := p.name()
	if err != nil {
		return false, err
	}
	base := p.plan.mark()
	if !p.plan.letter(name.letter) {
		return false, p.tooLong(start)
	}
	if !name.raised {
		return false, nil
	}
	return true, p.raise(base, name.power, start)
}

func (p *Parser) tooLong(pos int) error {
	return p.errorAt(pos, fmt.Sprintf(
		"the word passes the limit of %d letters with its powers written out; see --max-letters", p.syntax.MaxLetters))
}
