package hydra

import (
	"fmt"
	"math/big"
	"strings"

	"hydraq/core/internal/huge"
)

// A Number is an integer that a [Solver] has computed. It is valid until that
// solver's next call.
type Number struct {
	value   huge.Int
	family  *huge.Family
	negated bool // the number is -value
}

// Sign returns -1, 0 or 1.
func (n Number) Sign() int {
	if n.negated {
		return -n.value.Sign()
	}
	return n.value.Sign()
}

// Int64 returns n, unless it is compressed.
func (n Number) Int64() (int64, bool) {
	small, ok := n.value.Int64()
	if n.negated {
		small = -small
	}
	return small, ok
}

// Big returns n if it is less than bound in size, and nil otherwise.
func (n Number) Big(bound *big.Int) *big.Int {
	exact := n.family.Big(n.value, bound)
	if exact != nil && n.negated {
		exact.Neg(exact)
	}
	return exact
}

// Word returns a word in the functions that computed n whose value at 0 is n,
// or -n for a battle. Past maxFactors, it is cut short with "…".
func (n Number) Word(maxFactors int) string {
	name, lowest := "A", 0
	if n.family == huge.Psi {
		name, lowest = "psi", 1
	}
	var factors []factor
	for x, compressed := n.value, true; compressed && len(factors) <= maxFactors; {
		offset, small := x.Int64()
		factors = appendFactor(factors, factor{lowest, offset})
		if compressed = !small; compressed {
			var rank int
			_, rank, x = x.Unwrap()
			factors = appendFactor(factors, factor{rank + lowest, 1})
		}
	}
	var text []string
	for i, f := range factors {
		switch {
		case i == maxFactors:
			return strings.Join(text, " ") + " …"
		case f.power == 1:
			text = append(text, fmt.Sprintf("%s%d", name, f.index))
		default:
			text = append(text, fmt.Sprintf("%s%d^%d", name, f.index, f.power))
		}
	}
	return strings.Join(text, " ")
}

type factor struct {
	index int
	power int64
}

func appendFactor(factors []factor, f factor) []factor {
	switch last := len(factors) - 1; {
	case f.power == 0:
	case last >= 0 && factors[last].index == f.index:
		factors[last].power += f.power
	default:
		factors = append(factors, f)
	}
	return factors
}
