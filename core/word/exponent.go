package word

import "unicode/utf8"

// exponent reads a power or a conjugator, if one comes next, and applies it to
// all that was read since base.
func (p *Parser) exponent(base mark) (found bool, err error) {
	end := p.pos
	p.skip()
	start := p.pos
	if p.integers.allowed {
		switch power, err := p.acceptComputedPower(); {
		case err != nil:
			return false, err
		case power != nil:
			return true, p.raise(base, saturate(power), start)
		}
	}
	if power, ok := p.acceptPower(); ok {
		if p.lastLetter.end == end {
			p.lastLetter.end = p.pos
		}
		return true, p.raise(base, power, start)
	}
	if !p.acceptAny("^", "**") {
		p.pos = end
		return false, nil
	}
	p.skip()
	if c := p.peek(); p.atEnd() || c == '-' || c == '+' || isCloser(c) {
		return false, p.unexpected("an integer power, or a word to conjugate by")
	}
	if p.alphabet == Hydra {
		return false, p.inverseInHydra(start)
	}
	conjugator := p.plan.mark()
	raised, err := p.primary()
	switch {
	case err != nil:
		return false, err
	case raised:
		return false, p.secondExponent(start)
	case !p.plan.conjugate(base, conjugator):
		return false, p.tooLong(start)
	}
	return true, p.checkNoArgument(start)
}

// checkNoExponent refuses u^v^w, which programs and people bracket differently.
func (p *Parser) checkNoExponent() error {
	ahead := p.scanner
	ahead.skip()
	start := ahead.pos
	if _, ok := ahead.acceptPower(); ok || ahead.acceptAny("^", "**") {
		return p.secondExponent(start)
	}
	return nil
}

func (p *Parser) secondExponent(pos int) error {
	return p.errorAt(pos, "found a second exponent, which can be read in two ways; write (u^v)^w or u^(v^w)")
}

// acceptPower reads an integer exponent in any notation.
func (s *scanner) acceptPower() (power int, ok bool) {
	start := s.pos
	switch {
	case s.acceptAny("^", "**"):
		power, ok = s.acceptBracketedInteger()
	case s.accept(`\inv`):
		power, ok = -1, true
	case s.peek() < utf8.RuneSelf:
	case s.accept("⁻"):
		power, ok = s.acceptNumberIn(superscriptDigits)
		power = -power
	default:
		s.accept("⁺")
		power, ok = s.acceptNumberIn(superscriptDigits)
	}
	if !ok {
		s.pos = start
	}
	return power, ok
}

// acceptBracketedInteger reads -2, (-2), {-2} or {(-2)}. On failure the
// position is the caller's to restore.
func (s *scanner) acceptBracketedInteger() (int, bool) {
	braced := s.acceptAfterSpace("{")
	parenthesised := s.acceptAfterSpace("(")
	s.skip()
	n, ok := s.acceptInteger()
	return n, ok && (!parenthesised || s.acceptAfterSpace(")")) && (!braced || s.acceptAfterSpace("}"))
}

// raise takes all that was read since base to a power, written at pos.
func (p *Parser) raise(base mark, power, pos int) error {
	if power < 0 && p.alphabet == Hydra {
		return p.inverseInHydra(pos)
	}
	if p.plan.power(base, power) {
		return nil
	}
	err := p.tooLong(pos)
	if letters, _ := p.plan.literalsSince(base); len(letters) == 1 && letters[0].Index() == T.Index() &&
		!p.alphabet.isFunctions() && max(power, -power) > maxLettersCeiling {
		return p.errorAt(pos, "found a power of t that is too large to write out; "+
			"--kind member takes one of any size, at either end of a word and outside all brackets")
	}
	return err
}

func (p *Parser) inverseInHydra(pos int) error {
	return p.errorAt(pos, "found an inverse, but a hydra is a positive word in a1, a2, …; for group words try --kind member")
}
