package tower

import (
	"slices"

	"hydraq/core/word"
)

// Here an integer x stands for the coset H t^-x, where H is H_k. A letter a_m
// takes it to the coset F_(m-1)(x) wherever that is defined, which is the
// paper's Proposition 3.1. Elsewhere all that is used is
//
//	H t^n a_m = H t⁻¹ c_m^n.

// carry moves the coset x through as much of the reduced word g as it can. It
// returns y and rest with H t^-x g = H t^-y rest, where rest is empty just if
// that coset is some H t^n.
//
// It cuts g at the letters of its highest rank m, and crosses in turn a segment
// of lower rank and the letter after it.
//
// The first `known` letters of g are those of a rest that was returned with x.
func (s *Solver) carry(x integer, g word.Word, known int) (y integer, rest word.Word) {
	if len(g) == 0 || !s.spend(len(g)) {
		return x, nil
	}
	m := slices.Max(g).Index()
	if m == 0 {
		return x.add(int64(-exponentOfT(g))), nil
	}
	segment, ahead := cut(g, m)
	// Trying again what has failed would take time exponential in k. Only the
	// failure of an a_m at the very start depends on the letters after it.
	if len(segment) < known && g[0] != word.Gen(m) {
		return x, g
	}
	for x, rest = s.carry(x, segment, known); len(ahead) > 0; x, rest = s.carry(y, segment, 0) {
		var (
			after word.Word
			ok    bool
		)
		segment, after = cut(ahead[1:], m)
		switch positive := ahead[0].Sign() > 0; {
		case positive && len(rest) == 0:
			y, segment, ok = s.crossLetter(x, m, segment)
		case len(rest) == 0:
			y, ok = psi.invert(m-1, x)
		case !positive:
			y, ok = s.crossInverse(x, rest, m)
		}
		if !ok {
			return x, s.join(rest, ahead)
		}
		ahead = after
	}
	return x, rest
}

// cut splits g before its first letter of rank m, if it has one.
func cut(g word.Word, m int) (before, from word.Word) {
	i := 0
	for i < len(g) && g[i].Index() != m {
		i++
	}
	return g[:i], g[i:]
}

// crossLetter returns y and u with H t^-x a_m next = H t^-y u, unless no word
// that begins so can end in a coset H t^n.
func (s *Solver) crossLetter(x integer, m int, next word.Word) (y integer, u word.Word, ok bool) {
	if y, ok = psi.apply(m-1, x); ok {
		return y, next, true
	}
	// Now n = -x is positive, and every a_(m-1)⁻¹ of c_m^n must cancel: against
	// next, but for one that the a_m⁻¹ after next may take.
	if x.top != nil || -x.offset > int64(1+count(next, word.Gen(m-1))) {
		return x, nil, false
	}
	start := s.open()
	s.push(word.T.Inverse())
	s.pushPower(m, int(-x.offset))
	s.pushAll(next)
	return integer{}, s.close(start), true
}

// crossInverse returns the y with H t^-x rest a_m⁻¹ = H t^-y, if there is one,
// for a rest that is not empty.
//
// Then n = -y is positive, and H t^-x rest c_m^-n t = H. The n letters a_(m-1)
// of c_m^-n must cancel just the a_(m-1)⁻¹ of the rest, which fixes n.
func (s *Solver) crossInverse(x integer, rest word.Word, m int) (y integer, ok bool) {
	n := count(rest, word.Gen(m-1).Inverse())
	if n == 0 {
		return x, false
	}
	start := s.open()
	s.putAll(rest)
	s.pushPower(m, -n)
	s.push(word.T)
	z, known := s.close(start), 0
	for known < min(len(z), len(rest)) && z[known] == rest[known] {
		known++
	}
	x, rest = s.carry(x, z, known)
	return integer{offset: int64(-n)}, x.sign() == 0 && len(rest) == 0
}
