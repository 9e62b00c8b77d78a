package tower

import (
	"sort"

	"hydraq/core/word"
)

// With c_1 = t and c_m = t a_(m-1)⁻¹, the relations say a_m⁻¹ t a_m = c_m. So
// G_m is an HNN extension of G_(m-1), as Γ_k is of G_k. The rank of a letter is
// its index: 0 for t, and highest for p. With g of lower rank than the letters
// around it, the pinches are
//
//	a_m⁻¹ g a_m  →  c_m^n   if g = t^n
//	a_m g a_m⁻¹  →  t^n     if g = c_m^n
//	p^±1 g p^∓1  →  g       if g is in H_k
//
// A word is reduced if it has no pinch and no t beside a t⁻¹. By Britton's
// lemma such a word is trivial only if it is empty.

// wall is of higher rank than any letter, and the inverse of none.
const wall = word.P + 2

// open starts a new word on top of the stack, and returns where.
func (s *Solver) open() int {
	s.stack, s.below = append(s.stack, wall), append(s.below, 0)
	return len(s.stack)
}

// close removes the word that began at start, and returns a copy.
func (s *Solver) close(start int) word.Word {
	w := s.join(s.stack[start:], nil)
	s.truncate(start - 1)
	return w
}

func (s *Solver) truncate(length int) { s.stack, s.below = s.stack[:length], s.below[:length] }

// join returns u v as a new word. Short words share a block of memory.
func (s *Solver) join(u, v word.Word) word.Word {
	n := len(u) + len(v)
	if len(s.spare) < n {
		s.spare = make(word.Word, max(n, 1<<12))
	}
	w := append(append(s.spare[:0:n], u...), v...)
	s.spare = s.spare[n:]
	return w
}

// nearest returns the index of the last letter of at least the given rank.
func (s *Solver) nearest(rank int) int {
	i := len(s.stack) - 1
	for s.stack[i].Index() < rank {
		i = int(s.below[i])
	}
	return i
}

// put appends a letter that makes no pinch.
func (s *Solver) put(x word.Letter) {
	s.below = append(s.below, int32(s.nearest(x.Index()+1)))
	s.stack = append(s.stack, x)
}

// putAll appends a reduced word to an empty one.
func (s *Solver) putAll(w word.Word) {
	for _, x := range w {
		s.put(x)
	}
}

// push multiplies the reduced word on top of the stack by x.
func (s *Solver) push(x word.Letter) {
	m := x.Index()
	switch i := s.nearest(m); {
	case m == 0 && s.stack[i].Index() == 1:
		s.pushUnderA1(x)
	case s.stack[i] != x.Inverse() || !s.pinch(i, m):
		s.put(x)
	}
}

// pushUnderA1 multiplies a word that ends in a_1^±1 by x, which is t^±1. The two
// commute, and keeping each stretch of them as t^i a_1^j spares every a_1 a
// pinch around a long power of t. All letters of a stretch have the same link.
func (s *Solver) pushUnderA1(x word.Letter) {
	start, last := s.nearest(2)+1, len(s.stack)-1
	a := s.stack[last]
	first := start + sort.Search(last-start, func(i int) bool { return s.stack[start+i] == a })
	if s.stack[first-1] == x.Inverse() {
		s.stack[first-1] = a
		s.truncate(last)
	} else {
		s.stack[first] = x
		s.put(a)
	}
}

func (s *Solver) pushAll(w word.Word) {
	for i := 0; i < len(w) && s.spend(1); i++ {
		s.push(w[i])
	}
}

// pushPower multiplies by c_m^n.
func (s *Solver) pushPower(m, n int) {
	c := word.Word{word.T, word.Gen(m - 1).Inverse()}
	if m == 1 {
		c = c[:1]
	}
	if n < 0 {
		c[0], c[len(c)-1], n = c[len(c)-1].Inverse(), c[0].Inverse(), -n
	}
	for range n {
		s.pushAll(c)
	}
}

// pinch reports whether the letter at i, of rank m, and its inverse would make
// a pinch around the rest of the stack. If so, it puts in what they equal.
func (s *Solver) pinch(i, m int) bool {
	switch g := s.stack[i+1:]; {
	case len(g) == 0:
		s.truncate(i)
	case m == word.P.Index():
		if x, rest := s.carry(integer{}, g, 0); x.sign() != 0 || len(rest) > 0 {
			return false
		}
		s.pushAll(s.close(i + 1))
	case s.stack[i].Sign() < 0:
		if s.nearest(1) != i {
			return false
		}
		n := exponentOfT(g)
		s.truncate(i)
		s.pushPower(m, n)
	default:
		n := exponentOfT(g)
		if !s.spend(len(g)) || !s.isPower(g, m, n) {
			return false
		}
		s.truncate(i)
		s.pushPower(1, n)
	}
	return true
}

// isPower reports whether the reduced word g equals c_m^n, for m ≥ 2.
func (s *Solver) isPower(g word.Word, m, n int) bool {
	// By Britton's lemma, equal reduced words have the same letters of the top rank.
	if a := word.Gen(m - 1); count(g, a) != max(-n, 0) || count(g, a.Inverse()) != max(n, 0) {
		return false
	}
	start := s.open()
	s.putAll(g)
	s.pushPower(m, -n)
	return len(s.close(start)) == 0
}

func exponentOfT(w word.Word) int { return count(w, word.T) - count(w, word.T.Inverse()) }

func count(w word.Word, x word.Letter) (n int) {
	for _, y := range w {
		if y == x {
			n++
		}
	}
	return n
}
