// Package word reads and prints words in the generators of the hydra groups,
// and words in the Ackermann and ψ functions.
package word

import (
	"slices"
	"strconv"
)

// MaxIndex is the largest i in a_i, A_i and ψ_i.
const MaxIndex = 100

// A Letter is a generator or its inverse. It does not know its [Alphabet]:
// Gen(3) is a_3, A_3 or ψ_3.
//
// The value is twice the index, plus one for an inverse, so letters sort by index.
type Letter uint8

// The group letters other than the a_i.
const (
	T Letter = 0                  // t, of index 0
	P Letter = 2 * (MaxIndex + 1) // p, of an index above every a_i
)

// Gen returns the generator of the given index, which must be in 0..MaxIndex.
func Gen(index int) Letter { return Letter(2 * index) }

// Index returns the i of a_i, A_i or ψ_i, or of their inverses.
func (x Letter) Index() int { return int(x >> 1) }

// Sign returns 1 for a generator and -1 for the inverse of one.
func (x Letter) Sign() int { return 1 - 2*int(x&1) }

// Inverse returns x⁻¹.
func (x Letter) Inverse() Letter { return x ^ 1 }

// An Alphabet says which letters a word may hold and how they are written.
type Alphabet uint8

// The alphabets.
const (
	Gamma     Alphabet = iota // a_i, t and p, which generate Γ_k
	G                         // a_i and t, which generate G_k
	Hydra                     // a_i, with no inverses
	Ackermann                 // A_0, A_1, …
	Psi                       // ψ_1, ψ_2, …
)

func (a Alphabet) isFunctions() bool { return a == Ackermann || a == Psi }

// A Word is a string of letters with every power written out.
// A word in functions acts from right to left.
type Word []Letter

// Inverse returns w⁻¹ as a new word.
func (w Word) Inverse() Word {
	inverse := slices.Clone(w)
	inverse.invert()
	return inverse
}

func (w Word) invert() {
	for i, j := 0, len(w)-1; i <= j; i, j = i+1, j-1 {
		w[i], w[j] = w[j].Inverse(), w[i].Inverse()
	}
}

// Format returns w in plain notation, such as "a2^3 t^-1". The empty word is "1".
func (a Alphabet) Format(w Word) string { return string(a.Append(nil, w)) }

// Append appends to dst what [Alphabet.Format] returns.
func (a Alphabet) Append(dst []byte, w Word) []byte {
	if len(w) == 0 {
		return append(dst, '1')
	}
	for i := 0; i < len(w); {
		if i > 0 {
			dst = append(dst, ' ')
		}
		x, start := w[i], i
		for i < len(w) && w[i] == x {
			i++
		}
		dst = a.appendName(dst, x.Index())
		if power := (i - start) * x.Sign(); power != 1 {
			dst = strconv.AppendInt(append(dst, '^'), int64(power), 10)
		}
	}
	return dst
}

func (a Alphabet) appendName(dst []byte, index int) []byte {
	switch {
	case a == Ackermann:
		dst = append(dst, 'A')
	case a == Psi:
		dst = append(dst, "psi"...)
	case index == T.Index():
		return append(dst, 't')
	case index == P.Index():
		return append(dst, 'p')
	default:
		dst = append(dst, 'a')
	}
	return strconv.AppendInt(dst, int64(index), 10)
}
