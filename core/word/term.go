package word

import (
	"bytes"
	"fmt"
	"math/big"
	"slices"
	"unicode/utf8"
)

// A Term is a word with the integers that are written beside it, which may be
// far too large to spell in letters. A nil integer is 0.
//
//	over Ackermann or Psi   Word(Start), or -Word(Start) if Negated
//	over G                  t^Start Word t^End
//	over Gamma or Hydra     Word alone
type Term struct {
	Alphabet   Alphabet
	Word       Word
	Start, End *big.Int
	Negated    bool
}

// MaxDigits is the most digits in an integer of a [Term].
const MaxDigits = 100_000

// ParseTerm is [Parser.Parse] for a word that may have integers beside it:
//
//   - A function word may end in an argument, as in A3(5).
//   - A ψ-word with an argument may start with a minus sign, as in -psi3(-5).
//   - A word over G that would pass the limit on letters has the powers of t at
//     its ends left as integers.
//
// The term is valid until the next call.
func (p *Parser) ParseTerm(alphabet Alphabet, text []byte) (Term, error) {
	p.integers = integers{allowed: true}
	defer func() { p.integers.allowed, p.integers.atEnds = false, false }()
	w, err := p.Parse(alphabet, text)
	if err != nil && p.integers.pastLimit && alphabet == G {
		p.integers.atEnds = true
		w, err = p.Parse(alphabet, text)
	}
	if err != nil {
		return Term{}, err
	}
	return Term{alphabet, w, p.integers.Start, p.integers.End, p.integers.Negated}, nil
}

// integers is the parser's state for what only a Term can hold.
type integers struct {
	Term
	allowed     bool
	atEnds      bool // powers of t at the ends are not to be written out
	pastLimit   bool // the word has too many letters
	hasArgument bool
}

// exactInteger returns the last integer read, where n is what the scanner made of it.
func (p *Parser) exactInteger(n int) (*big.Int, error) {
	if max(n, -n) < saturated {
		return big.NewInt(int64(n)), nil
	}
	text := p.text[p.digits.start:p.digits.end]
	if utf8.RuneCount(text) > MaxDigits {
		return nil, p.errorAt(p.digits.start, fmt.Sprintf("the integer passes the limit of %d digits", MaxDigits))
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

// argument reads the (5) that may end a function word. Where no integers are
// allowed it must be (0), since A2(1) would otherwise be A2 times the identity, at 0.
func (p *Parser) argument(open, count int) (err error) {
	p.skip()
	n, _ := p.acceptInteger()
	before := bytes.TrimSpace(p.text[:open])
	switch isArgument := count == 1 && p.text[open] == '(' && p.acceptAfterSpace(")"); {
	case !p.integers.allowed && (!isArgument || n != 0):
		return p.errorAt(open, "found an argument other than (0); function words are evaluated at 0")
	case !isArgument:
		return p.errorAt(open, "expected an argument, which is one integer in round brackets, as in A3(5)")
	case n != 0 && (bytes.HasSuffix(before, []byte("*")) || bytes.HasSuffix(before, []byte("/"))):
		return p.errorAt(open, "found a number as a factor; an argument follows its word directly, as in A3(5)")
	case n != 0:
		if p.integers.Start, err = p.exactInteger(n); err != nil {
			return err
		}
	}
	p.integers.hasArgument = true
	if p.skip(); p.atEnd() {
		return nil
	}
	if n != 0 {
		return p.unexpected("the end of the word after its argument; A2(A1(5)) is written A2 A1(5)")
	}
	return p.unexpected("the end of the word after (0); A2(A1(0)) is written A2 A1")
}

// acceptMinus reads the sign of -psi3(-5). The dash of a list is none, for a
// space follows that.
func (p *Parser) acceptMinus() bool {
	if !p.integers.allowed || p.alphabet != Psi {
		return false
	}
	ahead := p.scanner
	if !ahead.acceptAny("-", "−") {
		return false
	}
	end := ahead.pos
	if ahead.peek() != '(' && !ahead.acceptPsi() {
		return false
	}
	p.pos = end
	return true
}

// negatedProduct reads what follows the minus sign at start.
func (p *Parser) negatedProduct(start int) error {
	err := p.product()
	if p.integers.Negated = true; err == nil && !p.integers.hasArgument {
		return p.errorAt(start, "found a minus sign before a word with no argument; write -psi3(0) for minus its value at 0")
	}
	return err
}

// factorOrEnd is factor for a word whose ends may be powers of t of any size.
func (p *Parser) factorOrEnd() error {
	if p.plan.length > 0 {
		p.shortcuts[p.alphabet].read(&p.scanner, &p.plan) // it leaves the last factor unread
	}
	// The trial sees only the text ahead, or each error would count its column from the start.
	whole := p.scanner
	p.scanner = scanner{text: p.text[p.pos:]}
	_, isEnd := p.acceptPowerOfT()
	p.skip()
	isEnd = isEnd && (p.plan.length == 0 || p.atEnd())
	if p.scanner = whole; !isEnd {
		return p.factor()
	}

	n, _ := p.acceptPowerOfT()
	power, err := p.exactInteger(n)
	switch {
	case err != nil:
		return err
	case p.plan.length > 0:
		p.integers.End = power
	case p.integers.Start == nil:
		p.integers.Start = power
	default:
		p.integers.Start.Add(p.integers.Start, power)
	}
	return nil
}

// acceptPowerOfT reads t or its inverse, by any name, with an integer exponent
// or none. On failure the position is the caller's to restore.
func (p *Parser) acceptPowerOfT() (power int, ok bool) {
	name, err := p.name()
	if err != nil || name.letter.Index() != T.Index() || name.raised {
		return 0, false
	}
	p.skip()
	if power, ok = p.acceptPower(); !ok {
		power = 1
	}
	return power * name.letter.Sign(), p.checkNoExponent() == nil
}
