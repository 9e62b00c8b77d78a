package core

import (
	"errors"
	"fmt"
	"slices"

	"hydraq/core/word"
)

// A Kind is a question that can be asked of a word. The empty Kind is [KindWord].
type Kind string

// The kinds.
const (
	KindWord      Kind = "word"      // is w = 1 in Γ_k?
	KindMember    Kind = "member"    // is w in H_k?
	KindAckermann Kind = "ackermann" // is w(0) defined, and what is its sign?
	KindPsi       Kind = "psi"       // the same, for a word in the ψ functions
	KindBattle    Kind = "battle"    // how long does Hercules fight the hydra w?
	KindCompare   Kind = "compare"   // in "u vs v", which integer is the greater?
	KindNormal    Kind = "normal"    // what is w as t^r v in G_k, with v a reduced word in the a_i?
)

// Kinds returns every kind.
func Kinds() []Kind {
	return []Kind{KindWord, KindMember, KindAckermann, KindPsi, KindBattle, KindCompare, KindNormal}
}

// ParseKind returns the kind of the given name.
func ParseKind(name string) (Kind, error) {
	if !slices.Contains(Kinds(), Kind(name)) {
		return "", unknownKind(Kind(name))
	}
	return Kind(name), nil
}

// unknownKind names only the first five kinds. Its text is stored with a job's
// entries, and a job is resumed only from entries that are the same.
func unknownKind(k Kind) error {
	return fmt.Errorf("unknown kind %.40q: expected word, member, ackermann, psi or battle", string(k))
}

// Alphabet returns the alphabet of the words that k asks about. It is an error
// for [KindCompare], which has no one alphabet.
func (k Kind) Alphabet() (word.Alphabet, error) {
	switch k {
	case KindWord, "":
		return word.Gamma, nil
	case KindMember, KindNormal:
		return word.G, nil
	case KindAckermann:
		return word.Ackermann, nil
	case KindPsi:
		return word.Psi, nil
	case KindBattle:
		return word.Hydra, nil
	case KindCompare:
		return 0, errors.New("kind compare takes two words, of any one alphabet")
	}
	return 0, unknownKind(k)
}
