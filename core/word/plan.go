package word

import "slices"

// A plan is a word before its powers, conjugates and commutators are written
// out. It knows the length that the word will have, so a word past the limit
// is refused at the cost of reading its text.
//
// The methods that add to the word report whether it is still within the limit.
type plan struct {
	literals Word        // the letters as they stand in the text
	steps    []operation // in the order in which they apply
	length   int         // of the word so far, written out
	limit    int
	expanded Word
}

// An operation rewrites the end of the word, once the first `literals`
// literals are in it. Its operands are word[start:middle] and word[middle:].
type operation struct {
	kind                    operationKind
	literals, start, middle int32
	power                   int32
}

type operationKind uint8

const (
	opPower operationKind = iota
	opConjugate
	opCommutator
)

// A mark is the state of a plan where an operand starts.
type mark struct{ literals, steps, length int }

// shortPower is the highest power of one letter that is stored as literals.
const shortPower = 8

// keptLetters bounds the buffers that outlive a word.
const keptLetters = 1 << 20

func (p *plan) reset(limit int) {
	p.literals, p.steps, p.length, p.limit = p.literals[:0], p.steps[:0], 0, limit
}

func (p *plan) mark() mark { return mark{len(p.literals), len(p.steps), p.length} }

// literalsSince returns what was added since m, if that is only literals.
func (p *plan) literalsSince(m mark) (Word, bool) {
	return p.literals[m.literals:], len(p.steps) == m.steps
}

func (p *plan) letter(x Letter) bool {
	if cap(p.literals)-len(p.literals) < len(windowLetters{})+2*shortPower {
		// Doubling, where append would add a quarter, leaves less garbage from a
		// long word. The room to spare is for the shortcuts.
		p.literals = slices.Grow(p.literals, len(p.literals)+64*shortPower)
	}
	p.literals = append(p.literals, x)
	return p.grow(1)
}

func (p *plan) grow(letters int64) bool {
	if letters > int64(p.limit-p.length) {
		return false
	}
	p.length += int(letters)
	return true
}

func (p *plan) power(base mark, n int) bool {
	size, copies := p.length-base.length, max(n, -n)
	if n == 0 || size == 0 {
		p.literals, p.steps, p.length = p.literals[:base.literals], p.steps[:base.steps], base.length
		return true
	}
	if !p.grow(int64(size) * int64(copies-1)) {
		return false
	}
	if literals, ok := p.literalsSince(base); ok && size == 1 && copies <= shortPower {
		if n < 0 {
			literals[0] = literals[0].Inverse()
		}
		for range copies - 1 {
			p.literals = append(p.literals, literals[0])
		}
		return true
	}
	p.add(opPower, base, base, n)
	return true
}

func (p *plan) conjugate(base, conjugator mark) bool {
	p.add(opConjugate, base, conjugator, 0)
	return p.grow(int64(p.length - conjugator.length))
}

func (p *plan) commutator(left, right mark) bool {
	p.add(opCommutator, left, right, 0)
	return p.grow(int64(p.length - left.length))
}

func (p *plan) add(kind operationKind, start, middle mark, power int) {
	if p.length == start.length {
		return // on empty operands, so that "[1,1,1,…" takes no memory
	}
	p.steps = append(p.steps, operation{kind, int32(len(p.literals)), int32(start.length), int32(middle.length), int32(power)})
}

// expand writes the word out.
func (p *plan) expand() Word {
	if len(p.steps) == 0 {
		return p.literals
	}
	w, used := slices.Grow(p.expanded[:0], p.length), 0
	for _, op := range p.steps {
		w = op.apply(append(w, p.literals[used:op.literals]...))
		used = int(op.literals)
	}
	w = append(w, p.literals[used:]...)
	p.expanded = w
	return w
}

// dropLargeBuffers leaves the memory of a long word to the garbage collector.
func (p *plan) dropLargeBuffers() {
	if max(cap(p.literals), cap(p.expanded), cap(p.steps)) > keptLetters {
		*p = plan{}
	}
}

// apply works in place: w has the capacity of the whole word.
func (op operation) apply(w Word) Word {
	start, middle, end := int(op.start), int(op.middle), len(w)
	switch op.kind {
	case opPower:
		if op.power < 0 {
			w[start:].invert()
		}
		w = w[:start+(end-start)*int(max(op.power, -op.power))]
		for end < len(w) {
			end += copy(w[end:], w[start:end])
		}
	case opConjugate: // u v becomes v⁻¹ u v
		w = append(w, w[middle:]...)
		copy(w[start+end-middle:], w[start:middle])
		copy(w[start:], w[end:])
		w[start : start+end-middle].invert()
	case opCommutator: // u v becomes u⁻¹ v⁻¹ u v
		w = append(w, w[start:]...)
		w[start:middle].invert()
		w[middle:end].invert()
	}
	return w
}
