package guess

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"hydraq/core"
	"hydraq/core/word"
	"hydraq/internal/words/corpus/read"
	"hydraq/internal/words/entry"
)

func TestScreenPassesJustTheKnownIndices(t *testing.T) {
	for _, letter := range []string{"a%d", "A%d", "psi%d", "a_%d", "a_{%d}", "a^2_%d"} {
		for highest := -1; highest <= word.MaxIndex; highest++ {
			for index := range word.MaxIndex + 1 {
				for lead := range 9 {
					rest := []string{"", "^-12", " * t**345"}[lead%3]
					text := []byte(strings.Repeat("t", lead) + fmt.Sprintf(letter, index) + rest)
					if newIndex, oddGap := screen(text, highest); newIndex != (index > highest) || oddGap {
						t.Fatalf("%s gives %v and %v, when the highest index is %d", text, newIndex, oddGap, highest)
					}
				}
			}
		}
	}
}

// A screen may send a word for a closer look in vain, but must not pass one that needs it.
func TestScreensMissNothing(t *testing.T) {
	piece := rapid.SampledFrom([]string{"t", "a", "a1", "a3", "psi", "2", "12", "_", "_{", "}", " ", " ", "*", "**", "^", "-", "(", `\quad`, "₄", "ψ", "\t", "\u2003"})
	rapid.Check(t, func(t *rapid.T) {
		for range 100 {
			text := []byte(strings.Repeat("t ", rapid.IntRange(0, 9).Draw(t, "lead")) + strings.Join(rapid.SliceOfN(piece, 1, 6).Draw(t, "pieces"), ""))
			highest, indices := rapid.IntRange(-1, 13).Draw(t, "highest"), writtenIndices(text)
			isNew := indices.highest() > highest
			isOdd := hasStarProduct(&subject{text: text}) != silent && !starsBeforeSign.Match(text) || oddGaps.Match(text)
			if newIndex, oddGap := screen(text, highest); isNew && !newIndex || isOdd && !oddGap {
				t.Fatalf("%s gives %v and %v", text, newIndex, oddGap)
			}
			if isPlain(text, highest) && (isNew || isOdd) {
				t.Fatalf("%s is plain", text)
			}
		}
	})
}

var (
	oddGaps         = regexp.MustCompile(`  |\t|quad|\x{2003}`)
	starsBeforeSign = regexp.MustCompile(`\*\*\*`) // an error, and no conjugate
)

func TestUsualWordsArePlain(t *testing.T) {
	for _, text := range []string{"t", "a5", "p^-1*a1^12*t", "a2 a5^-1 t^345 a1", "A0 A5^-1"} {
		if !isPlain([]byte(text), 5) {
			t.Errorf("%s is not plain", text)
		}
	}
}

func TestOnlyAnUnbrokenRunOfIndicesIsAllOfTwoDigits(t *testing.T) {
	for text, want := range map[string]bool{"t": false, "a9": false, "a10": true, "a1 a10 a11": true, "a10 a12": false, "a11 a12": false, "a10 a64": false} {
		if indices := writtenIndices([]byte(text)); indices.hasAllOfTwoDigits() != want {
			t.Errorf("%s: got %v", text, !want)
		}
	}
}

func TestObserverMissesNothingOnceItKeepsToOneScreen(t *testing.T) {
	for _, usual := range []string{"a2^-1 t", "a_2**-1*t"} {
		o := NewObserver("", read.Options{Format: read.Text, Origin: new(read.Origin)}, core.Options{})
		for line, text := range append(slices.Repeat([]string{usual}, 40), "a7 t", "a1**t", "a1\tt") {
			o.Observe(&entry.Entry{Line: int64(line + 1), Kind: core.KindWord, Word: []byte(text)})
		}
		suggested := 0
		for _, tally := range o.tallies {
			suggested += int(tally.count)
		}
		if o.highest != 7 || suggested != 2 {
			t.Errorf("after %s: the highest index is %d, and %d words are in doubt", usual, o.highest, suggested)
		}
	}
}
