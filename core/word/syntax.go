package word

import (
	"errors"
	"fmt"
	"strconv"
)

// The limits on one word.
const (
	// DefaultMaxLetters is the default of [Syntax.MaxLetters].
	DefaultMaxLetters = 10_000_000
	// MaxBytes is the most text that a word may take.
	MaxBytes = 128 << 20

	maxLettersCeiling = 100_000_000 // keeps positions and powers of t well within 32 bits
	maxDepth          = 1000
	maxSides          = 1000
)

// Syntax says how a [Parser] reads. The zero value is the default.
type Syntax struct {
	// Rank, if not 0, is the highest index allowed.
	Rank int
	// MaxLetters bounds the length of a word with its powers written out.
	MaxLetters int
	// Generators is a list such as "a1,a2,t", which is the order of G.1, f1,
	// x0 and Tietze lists, or such as "x=a1,y=t", which also renames.
	Generators string
	// Capitals says what A1 and T mean in a group word: "inverse" or "same".
	// If it is empty they are errors.
	Capitals string
}

const (
	capitalsInverse = "inverse"
	capitalsSame    = "same"
)

func (s Syntax) validate() error {
	switch {
	case s.Rank < 0 || s.Rank > MaxIndex:
		return &OptionError{"Rank", strconv.Itoa(s.Rank), fmt.Errorf("expected 1 to %d", MaxIndex)}
	case s.MaxLetters < 0 || s.MaxLetters > maxLettersCeiling:
		return &OptionError{"MaxLetters", strconv.Itoa(s.MaxLetters), fmt.Errorf("expected 1 to %d", maxLettersCeiling)}
	case s.Capitals != "" && s.Capitals != capitalsInverse && s.Capitals != capitalsSame:
		return &OptionError{"Capitals", strconv.Quote(s.Capitals), errors.New("expected inverse or same")}
	}
	return nil
}
