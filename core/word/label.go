package word

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

var greekNames = strings.Fields(`\alpha \beta \gamma \delta \zeta \eta \kappa \lambda \mu \nu \xi \pi \rho \sigma \tau \phi \varphi \chi \omega`)

// Name returns the name that text gives its word, as in "w = u" or "w := u", and
// the text after the sign. The name is nil if there is none. What could be the
// left side of an equation, with other [Syntax.Capitals] or with
// [Syntax.Generators] that were left out, is never a name.
func (p *Parser) Name(text []byte) (name, rest []byte) {
	s := scanner{text: text}
	s.skip()
	start := s.pos
	stem := s.acceptIdentifier()
	name = text[start:s.pos]
	if len(name) == 0 {
		return nil, text
	}
	if s.skip(); s.acceptAny(":=", `\coloneqq`) {
		return name, text[s.pos:]
	}
	if !s.accept("=") || s.peek() == '=' || p.mayBeWord(name, stem) {
		return nil, text
	}
	return name, text[s.pos:]
}

// acceptIdentifier reads letters, then any index and primes. It returns the letters.
func (s *scanner) acceptIdentifier() (stem string) {
	const maxStemBytes = 32
	start := s.pos
	if !s.acceptAny(greekNames...) {
		for s.pos-start < maxStemBytes {
			r, size := utf8.DecodeRune(s.text[s.pos:])
			if !unicode.IsLetter(r) && (r != '_' || s.pos == start || !isLetter(s.byteAt(s.pos+1))) {
				break
			}
			s.pos += size
		}
	}
	if stem = string(s.text[start:s.pos]); stem != "" {
		s.acceptIndex()
		for s.accept("'") || s.accept("′") {
			continue
		}
	}
	return stem
}

func (p *Parser) mayBeWord(name []byte, stem string) bool {
	if len(p.generators.aliases) > 0 {
		// Any other name may be a generator that the list lacks.
		return stem != "w" || slices.ContainsFunc(p.generators.aliases, func(a alias) bool { return strings.EqualFold(a.stem, stem) })
	}
	first, _ := utf8.DecodeRuneInString(stem)
	isNumbered := (stem == "f" || stem == "x") && len(name) > len(stem)
	return strings.ContainsRune("aAtTpPeεϵψθ", first) || isNumbered || strings.HasPrefix(stem, "IdWord")
}
