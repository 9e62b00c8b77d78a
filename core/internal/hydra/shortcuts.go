package hydra

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"hydraq/core/internal/huge"
	"hydraq/core/word"
)

// mayBeTrivial is a test that every trivial word passes and most others fail:
// the exponent sum of t is 0, and the images of the letters in a small group
// multiply to 1 (Lemma 16). It has no branch on the letter, so it costs far less
// than reducing.
func mayBeTrivial(w word.Word) bool {
	var product lamps
	column, visited := int32(imageHeights/2), int32(0)
	for _, x := range w {
		product = product.times(images[x][column&(imageHeights-1)])
		column += heightChange[x]
		visited |= column
	}
	leftTheTable := uint32(visited) >= imageHeights
	return column == imageHeights/2 && (leftTheTable || product.isOne())
}

// A lamps is an element of the lamplighter group Z/2 ≀ Z/8: which of eight lamps
// in a ring it switches, and how far it then turns the ring.
type lamps struct{ switched, turn uint8 }

func (a lamps) times(b lamps) lamps {
	return lamps{a.switched ^ bits.RotateLeft8(b.switched, int(a.turn)), a.turn + b.turn}
}

func (a lamps) inverse() lamps { return lamps{bits.RotateLeft8(a.switched, -int(a.turn)), -a.turn} }

func (a lamps) isOne() bool { return a.switched == 0 && a.turn%8 == 0 }

// imageHeights is a power of 2. Words of a few hundred letters stay within that many.
const imageHeights = 128

// images holds the image of each letter at each height, with 0 in the middle.
// Those of the a_m at the lowest height are arbitrary, and the relations give the rest.
var images = func() (table [256][imageHeights]lamps) {
	random := rand.NewPCG(1, 1)
	var below [imageHeights]lamps
	for m := 1; m <= word.MaxIndex; m++ {
		a, drawn := word.Gen(m), random.Uint64()
		image := lamps{uint8(drawn), uint8(drawn>>8) | 1}
		for h := range imageHeights {
			image = image.times(below[h].inverse()) // a(m,h) = a(m,h-1) a(m-1,h)⁻¹
			table[a][h], table[a.Inverse()][h] = image, image.inverse()
		}
		below = table[a]
	}
	for h := range imageHeights { // switching every lamp commutes with everything
		table[word.P][h], table[word.P.Inverse()][h] = lamps{switched: 0xff}, lamps{switched: 0xff}
	}
	return table
}()

// trivialWhenSlow decides a word whose nested p's have had the same letters read
// again and again. It starts afresh, with two passes that would not pay on others.
func (s *Solver) trivialWhenSlow(w word.Word) (bool, error) {
	retracted := retraction(w)
	s.clear(huge.Psi, w)
	if trivial, err := s.trivial(retracted, 0); !trivial || err != nil {
		return false, err
	}
	s.clear(huge.Psi, w)
	return s.trivial(appendWithoutPlainPinches(retracted[:0], w), 2*len(w))
}

// retraction returns w without its p's, which is trivial if w is (Lemma 16).
func retraction(w word.Word) word.Word {
	return slices.DeleteFunc(slices.Clone(w), func(x word.Letter) bool { return x >= word.P })
}

// A bracket is an a_m with m ≥ 2, or a p^±1, that waits for its inverse. The
// letters read since take every place q ≥ least to q+shift.
type bracket struct {
	letter       word.Letter
	index        int32 // in the word that is being written
	height       int32
	least, shift int32
}

// appendWithoutPlainPinches appends w to dst, but for the pairs of p's that can
// be seen to pinch without following a coset (Lemma 17).
//
// If g takes every large q to q+c, then so does a(m,h) g a(m,h+c)⁻¹. So however
// deep such conjugates are nested, each level costs one step.
func appendWithoutPlainPinches(dst, w word.Word) word.Word {
	const deleted = ^word.Letter(0)
	var height int32
	open := []bracket{{letter: deleted}} // the first is never closed
	for _, x := range w {
		top := &open[len(open)-1]
		closes := x == top.letter.Inverse() && top.shift == height-top.height
		switch {
		case x.Index() == word.T.Index():
			height += int32(x.Sign())
		case x.Index() == 1:
			top.shift += int32(x.Sign())
		case closes && (x < word.P || top.least == top.height):
			if x >= word.P {
				dst[top.index], x = deleted, deleted
			}
			outer := &open[len(open)-2]
			outer.least = max(outer.least, top.least-outer.shift)
			outer.shift += top.shift
			open = open[:len(open)-1]
		case x >= word.P || x.Sign() > 0:
			open = append(open, bracket{letter: x, index: int32(len(dst)), height: height, least: height})
		default:
			open = open[:1]
		}
		dst = append(dst, x)
	}
	return slices.DeleteFunc(dst, func(x word.Letter) bool { return x == deleted })
}
