package word

import "fmt"

const generatorsHint = "with --generators, such as --generators a1,a2,t"

// A name is a letter as read. In LaTeX its power may come before its index.
type name struct {
	letter Letter
	raised bool
	power  int
}

// name reads a letter and checks that the word may hold it.
func (p *Parser) name() (name, error) {
	if err := p.strayNumber(); err != nil {
		return name{}, err
	}
	start, read := p.pos, p.groupName
	if p.alphabet.isFunctions() {
		read = p.functionName
	}
	n, err := read()
	if err != nil {
		return n, err
	}
	return n, p.admit(start, n.letter)
}

// admit checks the letter just read against the alphabet and the rank.
func (p *Parser) admit(start int, x Letter) error {
	switch index := x.Index(); {
	case p.alphabet == Hydra && x.Sign() < 0:
		return p.inverseInHydra(start)
	case p.alphabet == Hydra && (x == T || x == P):
		return p.reject(start, "but a hydra is a positive word in a1, a2, …; for group words try --kind word")
	case index == P.Index():
		if p.alphabet == G {
			return p.reject(start, "but --kind member takes words in G_k, which has no p; try --kind word")
		}
	case p.syntax.Rank > 0 && index > p.syntax.Rank:
		return p.reject(start, fmt.Sprintf("but the rank is %d; raise -k or leave it out", p.syntax.Rank))
	}
	return nil
}

func (p *Parser) functionName() (name, error) {
	start := p.pos
	switch {
	case p.acceptPsi():
		if p.alphabet == Psi {
			return p.indexed(start, 1)
		}
		p.acceptIndex()
		return name{}, p.reject(start, "expected A0, A1, …; for ψ-words try --kind psi")
	case p.accept("A"):
		if p.alphabet == Ackermann {
			return p.indexed(start, 0)
		}
		p.acceptIndex()
		return name{}, p.reject(start, "expected psi1, psi2, …; for Ackermann words try --kind ackermann")
	}
	expected := "A0, A1, …"
	if p.alphabet == Psi {
		expected = "psi1, psi2, …"
	}
	if c := p.peek(); c == 'a' || c == 't' || c == 'p' {
		expected += "; for group words try --kind word"
	}
	return name{}, p.unexpected(expected)
}

func (s *scanner) acceptPsi() bool { return s.acceptAny("psi", `\psi`, "ψ") }

// indexed reads the index that follows the stem at start.
func (p *Parser) indexed(start, lowest int) (name, error) {
	var n name
	index, ok := p.acceptIndex()
	if !ok {
		stemEnd := p.pos
		if n.power, n.raised = p.acceptPower(); n.raised {
			index, ok = p.acceptIndex()
		}
		if !ok {
			p.pos = stemEnd
			return n, p.reject(start, fmt.Sprintf("expected an index, as in %s2", p.text[start:stemEnd]))
		}
	}
	switch {
	case index > MaxIndex:
		return n, p.reject(start, fmt.Sprintf("but an index is at most %d", MaxIndex))
	case index >= lowest:
		n.letter = Gen(index)
		return n, nil
	case p.alphabet == Psi:
		return n, p.reject(start, "but the ψ functions start at psi1")
	case p.text[start] == 'A':
		return n, p.reject(start, "but the generators start at a1; for Ackermann words try --kind ackermann")
	default:
		return n, p.reject(start, "but the generators start at a1; to count from 0, rename with --generators a0=a1,a1=a2")
	}
}

// groupName reads a letter of a group word. The user's names come first.
func (p *Parser) groupName() (name, error) {
	start := p.pos
	if alias, end, ok := p.generators.match(p.scanner, false); ok {
		p.pos = end
		return p.aliased(start, alias)
	}
	if alias, end, ok := p.generators.match(p.scanner, true); ok {
		p.pos = end
		n, err := p.aliased(start, alias)
		return p.capital(start, n, err)
	}
	if p.acceptPsi() {
		p.acceptIndex()
		return name{}, p.reject(start, "expected a1, a2, …, t or p; for ψ-words try --kind psi")
	}
	if c := p.peek(); c == 'a' || c == 't' || c == 'p' {
		return p.standardName()
	}
	if position, ok := p.acceptPosition(); ok {
		letter, err := p.numbered(start, position)
		return name{letter: letter}, err
	}
	switch c := p.peek(); {
	case c == 'A' || c == 'T' || c == 'P':
		n, err := p.standardName()
		return p.capital(start, n, err)
	case isLetter(c):
		return name{}, p.unexpected("a1, a2, …, t or p; other names need --generators, such as --generators x=a1,y=t")
	default:
		return name{}, p.unexpected("a letter (a1, a2, …, t, p) or a bracket")
	}
}

// standardName reads a_i, t or p, in either case.
func (p *Parser) standardName() (name, error) {
	start, letter := p.pos, T
	p.pos++
	switch p.text[start] {
	case 'a', 'A':
		return p.indexed(start, 1)
	case 'p', 'P':
		letter = P
	}
	if _, ok := p.acceptIndex(); ok {
		return name{}, p.reject(start, "but t and p take no index; a power is written t^2")
	}
	return name{letter: letter}, nil
}

// capital gives the letter just read the meaning of its capital.
func (p *Parser) capital(start int, n name, err error) (name, error) {
	switch {
	case err != nil:
	case p.syntax.Capitals == capitalsInverse:
		n.letter = n.letter.Inverse()
	case p.syntax.Capitals == "":
		problem := "but a capital is an inverse to some programs and the same letter to others; " +
			"say which with --capitals inverse|same"
		if p.text[start] == 'A' {
			problem += ", or for Ackermann words try --kind ackermann"
		}
		err = p.reject(start, problem)
	}
	return n, err
}

// acceptPosition reads a generator given by its number, and counts from 0:
// G.1 and f1 are GAP's and Magma's first, x0 is Sage's.
func (s *scanner) acceptPosition() (int, bool) {
	start := s.pos
	if s.acceptGroupName() && s.accept(".") {
		if n, ok := s.acceptNumber(); ok {
			return n - 1, true
		}
	}
	s.pos = start
	if s.acceptAny("f", "x") {
		if n, ok := s.acceptIndex(); ok {
			if s.text[start] == 'f' {
				n--
			}
			return n, true
		}
	}
	s.pos = start
	return 0, false
}

// numbered returns the generator just read, given its position from 0.
func (p *Parser) numbered(start, position int) (Letter, error) {
	switch order := p.generators.order; {
	case len(order) == 0:
		return 0, p.reject(start, "a numbered generator; give their order "+generatorsHint)
	case position < 0:
		return 0, p.reject(start, "but these generators are numbered from 1")
	case position >= len(order):
		return 0, p.reject(start, fmt.Sprintf("but --generators lists only %d", len(order)))
	default:
		return order[position], nil
	}
}
