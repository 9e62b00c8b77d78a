package word

import "math/big"

// A Term is a word with the integers that are written beside it, which may be
// far too large to spell in letters. A nil integer is 0.
//
//	over Ackermann or Psi   Word(Start), or -Word(Start) if Negated
//	over G                  t^Start Word t^End
//	over Gamma or Hydra     Word alone
type Term struct {
	Alphabet   Alphabet
	Word       Word
	Start, End *big.Int
	Negated    bool
}
