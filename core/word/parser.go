package word

import (
	"bytes"
	"cmp"
	"fmt"
)

// A Parser reads words in every notation that hydraq knows:
//
//	word    = [ name "=" ] ( syllables | product { "=" product } ) .
//	product = factor { [ "*" | "/" ] factor } .
//	factor  = primary [ power | "^" primary ] .
//	primary = letter | identity | tietze | theta | open product { "," product } close .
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
	sides    []int // where each side of an equation after the first starts in the word
	integers integers
	// lastLetter is where the last letter stands, with its power if that is a plain number.
	// Only such a factor means the same at every depth and in every kind of question.
	lastLetter struct{ start, end int }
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
// cancels nothing. The word is valid until the next call. A chain such as
// u = v = w is no one word, and is for [Parser.Sides].
//
// The error, if any, is a [*SyntaxError].
func (p *Parser) Parse(alphabet Alphabet, text []byte) (Word, error) {
	if known := p.shortcuts[alphabet]; known != nil && len(text) <= MaxBytes {
		p.plan.reset(p.syntax.MaxLetters)
		if w, ok := known.readAll(text, &p.plan); ok {
			return w, nil
		}
	}
	w, err := p.read(alphabet, text)
	switch {
	case err != nil:
		return nil, err
	case len(p.sides) > 1:
		return nil, &SyntaxError{Cause: "a chain of equations is more than one word"}
	case len(p.sides) == 1:
		w[p.sides[0]:].invert()
	}
	return w, nil
}

// Sides is [Parser.Parse] for a chain of equations, or for one, or for a lone
// word. It returns each side as it stands.
func (p *Parser) Sides(alphabet Alphabet, text []byte) ([]Word, error) {
	w, err := p.read(alphabet, text)
	if err != nil {
		return nil, err
	}
	sides, start := make([]Word, 0, len(p.sides)+1), 0
	for _, end := range p.sides {
		sides, start = append(sides, w[start:end:end]), end
	}
	return append(sides, w[start:]), nil
}

// read returns the sides of text end to end.
func (p *Parser) read(alphabet Alphabet, text []byte) (Word, error) {
	if len(text) > MaxBytes {
		return nil, tooManyBytes()
	}
	p.alphabet = alphabet
	defer p.release()
	err := p.wordAt(text, 0)
	if err != nil {
		// A name is never a word, so only a text that fails can have one.
		if name, rest := p.Name(text); name != nil {
			err = p.namedWordAt(text, len(text)-len(rest))
		}
	}
	if err != nil {
		return nil, err
	}
	return p.plan.expand(), nil
}

// begin readies p for the word at text[start:].
func (p *Parser) begin(text []byte, start int) {
	if p.shortcuts[p.alphabet] == nil {
		p.shortcuts[p.alphabet] = new(shortcuts)
	}
	p.scanner, p.depth, p.sides = scanner{text: text, pos: start, start: start}, 0, p.sides[:0]
	p.plan.reset(p.syntax.MaxLetters)
	p.lastLetter.start, p.lastLetter.end = 0, 0
	p.integers.Term, p.integers.hasArgument, p.integers.computedBits = Term{}, false, 0
}

func (p *Parser) wordAt(text []byte, start int) error {
	p.begin(text, start)
	if err := p.word(); err != nil {
		return err
	}
	if isChain := len(p.sides) > 1; isChain || p.texEnd > 0 || start > 0 {
		check := formulaCheck{scanner: scanner{text: text}, isChain: isChain}
		return check.run()
	}
	return nil
}

func (p *Parser) namedWordAt(text []byte, start int) error {
	err := p.wordAt(text, start)
	if err == nil && p.plan.length == 0 && p.integers.Start == nil && !bytes.HasSuffix(text[:start], []byte(":=")) {
		return p.errorAt(0, "found a name that is set equal to the identity; if it stands for a word, write that out")
	}
	return err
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
	if isOpener(p.peek()) && p.isSyllables() {
		return p.syllables()
	}
	var err error
	if start := p.pos; p.acceptMinus() {
		err = p.negatedProduct(start)
	} else {
		err = p.product()
	}
	if err != nil {
		return err
	}
	for p.peek() == '=' {
		if err := p.rightHandSide(); err != nil {
			return err
		}
	}
	switch {
	case p.atEnd():
		return nil
	case p.peek() == ',':
		return p.unexpected("one word; a commutator is written [u,v], and --list words reads several")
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
	if len(p.sides)+1 == maxSides {
		return p.errorAt(start, fmt.Sprintf("the chain passes the limit of %d sides", maxSides))
	}
	p.sides = append(p.sides, p.plan.length)
	return p.product()
}

var productSigns = []string{"*", "·", "⋅", "∘", `\cdot`, `\circ`}

// product reads factors up to the end, a closing bracket, "," or "=".
func (p *Parser) product() error {
	p.skip()
	for {
		var err error
		if p.integers.atEnds && p.depth == 0 {
			err = p.factorOrEnd()
		} else {
			p.shortcuts[p.alphabet].read(&p.scanner, &p.plan)
			err = p.factor()
		}
		if err != nil {
			return err
		}
		if err := p.divisors(); err != nil {
			return err
		}
		if c := p.peek(); p.atEnd() || isCloser(c) || c == ',' || c == '=' {
			return nil
		}
		if p.acceptAny(productSigns...) {
			p.skip()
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
		if err := cmp.Or(p.checkNoArgument(slash), p.raise(divisor, -1, slash)); err != nil {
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
	isPlainPower := p.lastLetter.start == start && p.lastLetter.end == p.pos
	if letters, ok := p.plan.literalsSince(base); ok && isPlainPower && p.texEnd <= start {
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
	case p.acceptTheta():
		return false, p.theta(start)
	}
	return p.letter()
}

// letter reads a name, and reports whether its exponent was inside it.
func (p *Parser) letter() (raised bool, err error) {
	start := p.pos
	name, err := p.name()
	if err != nil {
		return false, err
	}
	p.lastLetter.start, p.lastLetter.end = start, p.pos
	base := p.plan.mark()
	if !p.plan.letter(name.letter) {
		return false, p.tooLong(start)
	}
	if !name.raised {
		return false, nil
	}
	return true, p.raise(base, name.power, start)
}

func tooManyBytes() error {
	return &SyntaxError{Cause: fmt.Sprintf("the word is past the limit of %d MiB", MaxBytes>>20)}
}

func (p *Parser) tooLong(pos int) error {
	p.integers.pastLimit = true
	return p.errorAt(pos, fmt.Sprintf(
		"the word passes the limit of %d letters with its powers written out; see --max-letters", p.syntax.MaxLetters))
}
