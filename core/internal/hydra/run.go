// Package hydra is the fast solver for the hydra groups of
//
//	W. Dison, E. Einstein and T. R. Riley, Taming the hydra: the word problem
//	and extreme integer compression, arXiv:1509.02557.
//
// Write a(m,h) for t^h a_m t^-h, the letter a_m at height h. Every word in G_k
// is a product of these and their inverses, times a power of t, and the
// relations of G_k become
//
//	a(m,h-1) = a(m,h) a(m-1,h)  for m ≥ 2,     a(1,h) = a(1,0).
//
// The solver rewrites such products (reduce.go), follows a coset of H_k through
// them (coset.go, detour.go), and on top of that applies Britton's lemma to p
// (britton.go). docs/solver.md has the proofs.
package hydra

import "hydraq/core/word"

// A run is a path along the integers, spelled in letters of one rank: the step
// from h down to h-1 is a(rank,h), and the step back up is its inverse.
//
// So runs of one rank compose as paths do, and the relations give
//
//	a(m,x)⁻¹ a(m,y) = run{m-1, x, y}.
//
// At rank 1 heights do not matter: the run is a_1^(from-to).
type run struct {
	rank     int32
	from, to int32
}

// generator returns a(rank,height).
func generator(rank, height int32) run { return run{rank, height, height - 1} }

// letterAt returns the letter x, which is some a_m^±1, at a height.
func letterAt(x word.Letter, height int32) run {
	inverted := int32(x & 1)
	return run{int32(x.Index()), height - inverted, height - 1 + inverted}
}

func (r run) empty() bool    { return r.from == r.to }
func (r run) positive() bool { return r.from > r.to }
func (r run) inverse() run   { return run{r.rank, r.to, r.from} }
func (r run) length() int32  { return max(r.from-r.to, r.to-r.from) }

// letter returns the a_m^±1 that r repeats.
func (r run) letter() word.Letter {
	if r.positive() {
		return word.Gen(int(r.rank))
	}
	return word.Gen(int(r.rank)).Inverse()
}

// firstHeight returns the height of the first letter.
func (r run) firstHeight() int32 {
	if r.positive() {
		return r.from
	}
	return r.from + 1
}

// split returns the first n letters and the rest.
func (r run) split(n int32) (first, rest run) {
	if r.positive() {
		n = -n
	}
	return run{r.rank, r.from, r.from + n}, run{r.rank, r.from + n, r.to}
}

// rest returns all but the first letter.
func (r run) rest() run {
	_, rest := r.split(1)
	return rest
}
