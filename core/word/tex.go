package word

import (
	"bytes"
	"slices"

	"hydraq/internal/text/pattern"
)

// latexTrimmings only affect the looks of a formula. A longer one comes before
// one that it starts with.
var latexTrimmings = []string{
	`\\`, `\,`, `\ `, `\;`, `\:`, `\!`, `\quad`, `\qquad`, `\(`, `\)`, `\[`, `\]`,
	`\left`, `\right`, `\big`, `\bigl`, `\bigr`, `\Big`, `\Bigl`, `\Bigr`, `\bigg`, `\biggl`, `\biggr`, `\Bigg`, `\Biggl`, `\Biggr`,
	`\displaystyle`, `\nonumber`, `\notag`, `\qedhere`,
}

// acceptTrimming reads one piece of TeX that is no part of a word.
func (s *scanner) acceptTrimming() bool {
	start := s.pos
	switch c := s.peek(); {
	case c == '&', c == '$' && !s.isMemberDot(s.pos+1): // Magma's $.1 is a letter
		s.pos++
	case s.acceptAny(`\label{`, `\tag{`, `\tag*{`):
		end := bytes.IndexByte(s.text[s.pos:], '}')
		if s.pos += end + 1; end < 0 {
			s.pos = start
		}
	case s.acceptAny(latexTrimmings...):
	}
	if s.pos > start {
		s.texEnd = s.pos
	}
	return s.pos > start
}

// The formula that each opening mark starts ends with its closing one.
var formulaEnds = map[string]string{"$": "$", "$$": "$$", `\(`: `\)`, `\[`: `\]`}

// A formulaCheck looks at the TeX that the grammar has skipped, for signs that
// the text is a piece of a word, or two words.
type formulaCheck struct {
	scanner
	isChain bool // then a wide space too may part two equations

	closer       string // of the open formula
	opened       int
	depth        int  // of the brackets that are open
	gap          int  // where the last token ends
	afterOperand bool // the last token could end a word
	closed       bool // a formula has ended since that token
	parted       bool // what stands since that token may separate two words
}

func (c *formulaCheck) run() error {
	for !c.atEnd() {
		start := c.pos
		switch {
		case c.accept("($)"): // of Magma's Id($)
			c.afterOperand, c.gap = true, c.pos
		case c.closer == "" && c.accept("$$"), c.closer == "$$" && c.accept("$$"), c.acceptTrimming():
			if err := c.mark(start); err != nil {
				return err
			}
		case c.acceptSpace():
		default:
			if err := c.token(); err != nil {
				return err
			}
		}
	}
	if c.closer != "" {
		return c.errorAt(c.opened, "found a formula that no "+c.closer+" closes, so this may be a piece of a word")
	}
	return nil
}

func (c *formulaCheck) mark(start int) error {
	switch mark := string(c.text[start:c.pos]); {
	case mark == c.closer:
		c.closer, c.closed = "", true
	case c.closer == "" && formulaEnds[mark] != "":
		c.closer, c.opened, c.parted = formulaEnds[mark], start, c.parted || c.closed
	case formulaEnds[mark] != "" || mark == `\)` || mark == `\]`:
		return c.reject(start, "which matches no other mark of a formula, so this may be a piece of a word")
	case mark == `\\` || mark == "&":
		c.parted = true
	}
	return nil
}

func (c *formulaCheck) token() error {
	start := c.pos
	isOperator := c.acceptAny(productSigns...) || c.acceptAny("=", "/", "^", ",")
	if !isOperator {
		first := c.peek()
		c.parted = c.parted || c.isChain && c.depth == 0 && IsWideGap(c.text[c.gap:start])
		if c.pos++; c.parted && c.afterOperand && first != '.' && first != ';' {
			return c.errorAt(start, "found a second formula, which may be another word or a factor of the first; "+
				`use --list words for two words, or write \cdot between them`)
		}
		if isOpener(first) {
			c.depth++
		} else if isCloser(first) {
			c.depth--
		}
	}
	c.afterOperand, c.closed, c.parted, c.gap = !isOperator, false, false, c.pos
	return nil
}

// IsWideGap reports whether the space between two tokens is more than one blank,
// of text or of TeX. In a chain of equations it may then part two of them, so the
// parser refuses to multiply across it.
func IsWideGap(gap []byte) bool {
	return len(gap) > 0 && string(gap) != " " && wideGap().Match(gap)
}

// wideGap matches two blanks in a row, two of TeX's spaces, or one that is wide by itself.
var wideGap = pattern.Lazy(`\pZ\pZ|\\[,;: ].*\\[,;: ]|[\t\n\x{2001}\x{2003}\x{3000}]|quad`)

// acceptTheta reads the name of the automorphism, unless the user's names claim it.
func (p *Parser) acceptTheta() bool {
	if c := p.peek(); c != '\\' && c != "θ"[0] && p.byteAt(p.pos+1) != 'h' || p.alphabet.isFunctions() {
		return false
	}
	_, _, isAlias := p.generators.match(p.scanner, false)
	return !isAlias && (p.acceptAny(`\theta`, "θ") || len(p.generators.aliases) == 0 && p.accept("theta"))
}

// theta reads the rest of θ^n(u), which is t⁻ⁿ u tⁿ.
func (p *Parser) theta(start int) error {
	if p.alphabet == Hydra {
		return p.reject(start, "but a hydra is written out in a1, a2, …")
	}
	p.skip()
	n, ok := p.acceptPower()
	if !ok {
		n = 1
	}
	if !p.acceptAfterSpace("(") {
		return p.reject(start, `expected \theta(u), or \theta^n(u) with an integer n`)
	}
	argument := p.plan.mark()
	if err := p.entries(p.pos-1, oneEntry); err != nil {
		return err
	}
	if letters, _ := p.plan.literalsSince(argument); slices.Contains(letters, P) || slices.Contains(letters, P.Inverse()) {
		return p.errorAt(start, "found θ of a word with p, on which θ is not defined")
	}
	conjugator := p.plan.mark()
	if !p.plan.letter(T) || !p.plan.power(conjugator, n) || !p.plan.conjugate(argument, conjugator) {
		return p.tooLong(start)
	}
	return nil
}
