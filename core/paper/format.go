package paper

import (
	"fmt"
	"strconv"
	"strings"

	"hydraq/core/word"
)

// shown is how many letters or runs of a word a trace spells out.
const shown = 12

func formatPower(alphabet word.Alphabet, index int, power int64) string {
	name := alphabet.Format(word.Word{word.Gen(index)})
	if power == 1 {
		return name
	}
	return name + "^" + strconv.FormatInt(power, 10)
}

func formatWord(alphabet word.Alphabet, w word.Word) string {
	if len(w) <= 2*shown {
		return alphabet.Format(w)
	}
	return fmt.Sprintf("%s … %s (%d letters)", alphabet.Format(w[:shown]), alphabet.Format(w[len(w)-shown:]), len(w))
}

func formatFree(v free) string {
	if len(v) > shown {
		return formatFree(v[:shown/2]) + " … " + formatFree(v[len(v)-shown/2:])
	}
	parts := make([]string, len(v))
	for i, x := range v {
		parts[i] = formatPower(word.G, int(x.index), int64(x.power))
	}
	return join(parts)
}

func join(parts []string) string {
	if len(parts) == 0 {
		return "1"
	}
	return strings.Join(parts, " ")
}

// letter returns F_rank^power in the paper's notation.
func (f *family) letter(rank int, power int64) string {
	return formatPower(f.alphabet, f.index(rank), power)
}

// format returns the letters of w before end, followed by F_0^pad.
func (f *family) format(w reduced, end *call, pad int64) string {
	var parts []string
	for ; w.rest != end; w = w.rest.arg {
		if len(parts) >= shown/2 {
			return join(append(parts, "…"))
		}
		if w.steps != 0 {
			parts = append(parts, f.letter(0, w.steps))
		}
		parts = append(parts, f.letter(int(w.rest.rank), 1))
	}
	if steps := w.steps + pad; steps != 0 {
		parts = append(parts, f.letter(0, steps))
	}
	return join(parts)
}

// formatValue returns what Positive knows of w(0).
func (f *family) formatValue(w reduced) string {
	switch x := int64(f.sign) * w.positive(); {
	case x > threshold/2:
		return "a number above 10^17"
	case x < -threshold/2:
		return "a number below -10^17"
	default:
		return strconv.FormatInt(x, 10)
	}
}

func formatPowerOfT(f reduced) string {
	if r := power(f); abs(r) <= threshold/2 {
		return "t^" + strconv.FormatInt(r, 10)
	}
	return "t^(" + psiFamily().format(f, nil, 0) + " (0))"
}
