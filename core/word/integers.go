package word

import (
	"bytes"
	"math/big"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"hydraq/internal/text/pattern"
)

// This file tells where a text has an integer, and not a word that starts with digits.

// exactInteger returns the last integer read, where n is what the scanner made of it.
func (p *Parser) exactInteger(n int) (*big.Int, error) {
	if max(n, -n) < saturated {
		return big.NewInt(int64(n)), nil
	}
	text := p.text[p.digits.start:p.digits.end]
	if utf8.RuneCount(text) > MaxDigits {
		return nil, p.tooManyDigits(p.digits.start)
	}
	digits := bytes.Map(func(r rune) rune {
		if digit := slices.Index(superscriptDigits, r); digit >= 0 {
			return '0' + rune(digit)
		}
		return r
	}, text)
	exact, _ := new(big.Int).SetString(string(digits), 10)
	if n < 0 {
		exact.Neg(exact)
	}
	return exact, nil
}

// saturate returns n as the scanner would have read it.
func saturate(n *big.Int) int {
	if n.CmpAbs(big.NewInt(saturated)) >= 0 {
		return n.Sign() * saturated
	}
	return int(n.Int64())
}

// firstNumber finds the number, if any, that comes next behind signs and opening
// brackets. It returns the scanner after the last such bracket, and the bracket's closer.
func (s scanner) firstNumber() (inside scanner, closer string, ok bool) {
	inside = s
	for range maxDepth {
		s.skip()
		if c := s.peek(); s.acceptAny("(", "{") {
			inside, closer = s, closerOf(c)
		} else if !s.accept("+") && !s.acceptAny(minusSigns...) {
			break
		}
	}
	return inside, closer, isDigit(s.peek())
}

// sumSign matches a sign that no program prints in a list of integers.
var sumSign = pattern.Lazy(`\d[-+−–]|\d\s+[-+−–]\s`)

// isArithmetic reports whether an integer comes next, in a place where a group
// word could stand too. Such a word may start with the identity 1, or with a
// Tietze list if the generators have an order.
func (p *Parser) isArithmetic() (bool, error) {
	inside, closer, ok := p.firstNumber()
	if !ok || p.alphabet.isFunctions() {
		return ok, nil
	}
	if count, isList := inside.integersUpTo(closer); isList && len(p.generators.order) > 0 && (count > 1 || closer != "") {
		list := inside.text[inside.pos:]
		if closer != "" {
			list, _, _ = bytes.Cut(list, []byte(closer))
		}
		if !sumSign().Match(list) {
			return false, nil
		}
		p.integers.computed = true
		return false, p.errorAt(inside.pos, "found what may be a sum or, under --generators, a Tietze list; write the number, or the list with commas")
	}
	return !inside.hasLetterPastIdentities(), nil
}

// hasLetterPastIdentities tells a word such as "1*t" from an integer such as "1*2".
func (s scanner) hasLetterPastIdentities() bool {
	for s.skip(); s.acceptAny("1", "(", "{", ",", "/", "∘", `\circ`) || s.acceptAny(timesSigns...); s.skip() {
		s.acceptPower()
	}
	next, _ := utf8.DecodeRune(s.text[s.pos:])
	return unicode.IsLetter(next) || strings.ContainsRune(`[<$\`, next)
}

// acceptComputedPower reads an exponent such as ^(2^100-1) or ^65,536, which
// acceptPower cannot. The power is nil if no such exponent comes next.
func (p *Parser) acceptComputedPower() (power *big.Int, err error) {
	start, plain := p.pos, p.scanner
	if _, isPlain := plain.acceptPower(); isPlain {
		// Inside brackets a comma parts the entries of a commutator.
		if p.depth > 0 || !isDigit(p.text[plain.pos-1]) || !plain.acceptDigitGroup() {
			return nil, nil
		}
		p.acceptAny("^", "**")
		return p.signed(p.atom)
	}
	if !p.acceptAny("^", "**") {
		return nil, nil
	}
	if isArithmetic, err := p.isArithmetic(); err != nil || !isArithmetic {
		p.pos = start
		return nil, err
	}
	return p.signed(p.atom)
}
