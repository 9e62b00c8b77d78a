package hydra

import (
	"math/rand/v2"
	"slices"
	"testing"

	"hydraq/core/internal/huge"
	"hydraq/core/word"
)

// The images are right if they keep every relation at every height.
func TestEveryConjugateOfARelatorByTMayBeTrivial(t *testing.T) {
	for m := 1; m <= word.MaxIndex; m++ {
		a := word.Gen(m)
		relators := []word.Word{
			{a.Inverse(), word.T.Inverse(), a, word.T, word.Gen(m - 1).Inverse()},
			{word.P, a, word.T, word.P.Inverse(), word.T.Inverse(), a.Inverse()},
		}
		if m == 1 {
			relators[0] = relators[0][:4]
		}
		for _, relator := range relators {
			for h := range imageHeights {
				up := slices.Repeat(word.Word{word.T}, h)
				if !mayBeTrivial(slices.Concat(up, relator, up.Inverse())) || !mayBeTrivial(slices.Concat(up.Inverse(), relator, up)) {
					t.Fatalf("%s is refused at the heights ±%d", word.Gamma.Format(relator), h)
				}
			}
		}
	}
}

func TestMostCommutatorsOfTwoLettersGetAnEarlyAnswer(t *testing.T) {
	const k = 20
	missed := 0
	for i := 1; i <= k; i++ {
		for j := 1; j < i; j++ {
			if a, b := word.Gen(i), word.Gen(j); mayBeTrivial(word.Word{a, b, a.Inverse(), b.Inverse()}) {
				missed++
			}
		}
	}
	if all := k * (k - 1) / 2; missed > all/10 {
		t.Errorf("%d of %d are missed", missed, all)
	}
}

// nestedConjugates returns letters and their inverses, nested as brackets are,
// with a_1's and t's between them that mostly keep the shifts right.
func nestedConjugates(random *rand.Rand, depth int) (w word.Word) {
	for range random.IntN(3) {
		sign := word.Letter(random.IntN(2))
		switch choice := random.IntN(16); {
		case choice == 0:
			w = append(w, word.Letter(random.IntN(8)))
		case choice < 3: // lowers or raises the place that the rest starts from
			x := word.Letter(2*random.IntN(2)) ^ sign
			w = slices.Concat(w, word.Word{x}, nestedConjugates(random, depth-1), word.Word{x.Inverse()})
		case depth <= 0 || choice < 7:
			w = append(w, word.Gen(1)^sign, word.T^sign)
		default:
			x := []word.Letter{word.P ^ sign, word.Gen(2 + random.IntN(3))}[random.IntN(2)]
			w = slices.Concat(w, word.Word{x}, nestedConjugates(random, depth-1), word.Word{x.Inverse()})
		}
	}
	return w
}

func TestLemma17DeletingPlainPinchesKeepsTheElement(t *testing.T) {
	s, random, deleted, kept := newSolver(t), rand.New(rand.NewPCG(17, 17)), 0, 0
	for range 50_000 {
		w := nestedConjugates(random, 5)
		stripped := appendWithoutPlainPinches(nil, w)
		quotient := slices.Concat(w, stripped.Inverse())
		s.reset(huge.Psi, quotient)
		if equal, err := s.trivial(quotient, 0); !equal || err != nil {
			t.Fatalf("%s became %s, %v", word.Gamma.Format(w), word.Gamma.Format(stripped), err)
		}
		deleted, kept = deleted+len(w)-len(stripped), kept+len(stripped)-len(retraction(w))
	}
	if deleted < 5000 || kept < 5000 {
		t.Errorf("%d p's were deleted and %d kept, too lopsided to show much", deleted, kept)
	}
}

func TestASlowWordGetsTheRightVerdict(t *testing.T) {
	const (
		plain    = "(p a3)^400 a2 t a1 a2^-1 (a3^-1 p^-1)^400 (a3^400 a2 t a1 a2^-1 a3^-400)^-1"
		notPlain = "(p a3)^400 t a2 a1^2 a2^-1 (a3^-1 p^-1)^400 (a3^400 t a2 a1^2 a2^-1 a3^-400)^-1"

		beyondImages = " t^70 [a1, a2] t^-70"
	)
	s := newSolver(t)
	for _, c := range []struct {
		text            string
		trivial, linear bool
	}{
		{plain, true, true},
		{plain + " [p, t]", false, true},
		{plain + beyondImages, false, true},
		{notPlain, true, false},
		{notPlain + " [p, t]", false, false},
		{notPlain + beyondImages, false, true}, // by the retraction
	} {
		w := parse(t, c.text)
		trivial, err := s.Trivial(w)
		if trivial != c.trivial || err != nil {
			t.Errorf("%s: got %t, %v", c.text, trivial, err)
		}
		if perLetter := s.Steps() / len(w); perLetter < slowStepsPerLetter || (perLetter < 2*slowStepsPerLetter) != c.linear {
			t.Errorf("%s: %d steps a letter", c.text, perLetter)
		}
	}
}
