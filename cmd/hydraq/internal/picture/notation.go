package picture

import (
	"fmt"
	"strconv"
	"strings"

	"hydraq/core/word"
	"hydraq/internal/text/pattern"
)

// The most digits that are written in full.
const (
	maxHeadlineDigits = 20
	maxExponentDigits = 16
	maxLabelDigits    = 7
)

var plainFactor = pattern.Lazy(`(psi|[atp)])(\d*)(?:\^(-?\d+))? ?`)

// formula typesets a word in plain notation, such as "a2^3 t" or "(psi3 psi2)^5(0)".
func formula(plain string) string {
	text := plainFactor().ReplaceAllStringFunc(plain, func(factor string) string {
		parts := plainFactor().FindStringSubmatch(factor)
		text := strings.Replace(parts[1], "psi", "ψ", 1)
		if index := parts[2]; index != "" {
			text += "_{" + index + "}"
		}
		if power := parts[3]; power != "" {
			text += "^{" + exponent(power) + "}"
		}
		return text
	})
	return "$" + minus(text) + "$"
}

// exponent leaves out the middle of a long integer. It is written within a formula.
func exponent(decimal string) string {
	const kept = 4
	sign, digits := splitSign(decimal)
	if len(digits) <= maxExponentDigits {
		return decimal
	}
	return fmt.Sprintf("%s%s…%s $(%s digits)$", sign, digits[:kept], digits[len(digits)-kept:], count(len(digits)))
}

// shortFormula is formula for the factors that fit in maxBytes, and "⋯" for the rest.
func shortFormula(plain string, maxBytes int) string {
	if len(plain) > maxBytes {
		plain = plain[:strings.LastIndexByte(plain[:maxBytes+1], ' ')+1] + "⋯"
	}
	return formula(plain)
}

func letterFormula(x word.Letter) string { return formula(word.Gamma.Format(word.Word{x})) }

func minus(text string) string { return strings.ReplaceAll(text, "-", "−") }

func splitSign(decimal string) (sign, digits string) {
	digits = strings.TrimPrefix(decimal, "-")
	return minus(decimal[:len(decimal)-len(digits)]), digits
}

// integer typesets a decimal: whole up to maxDigits, and otherwise rounded, after "≈".
func integer(decimal string, maxDigits int) string {
	sign, digits := splitSign(decimal)
	if len(digits) > maxDigits {
		lead, power := scientific(digits)
		if lead >= 9.95 {
			lead, power = 1, power+1
		}
		return fmt.Sprintf("≈ %s%.1f×10^{%d}", sign, lead, power)
	}
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return sign + digits
}

// scientific returns a string of digits as about lead × 10^power.
func scientific(digits string) (lead float64, power int) {
	lead, _ = strconv.ParseFloat(fmt.Sprintf("%s.%.16s", digits[:1], digits[1:]), 64) // digits always parse
	return lead, len(digits) - 1
}

func count(n int) string { return integer(strconv.Itoa(n), maxHeadlineDigits) }

// counted returns, for example, "1 round" or "1,023 rounds".
func counted(number, noun string) string {
	if number != "1" {
		noun += "s"
	}
	return number + " " + noun
}

// A value is an integer as core reports it. The zero value stands for none.
type value struct {
	decimal    string // or "huge" or "-huge", past [word.MaxDigits]
	expression string
}

func (v value) exists() bool     { return v.decimal != "" }
func (v value) isHuge() bool     { return strings.HasSuffix(v.decimal, "huge") }
func (v value) isNegative() bool { return strings.HasPrefix(v.decimal, "-") }

// text typesets v, or returns "" if it has no short name.
func (v value) text(maxDigits int) string {
	const maxExpressionBytes = 40
	switch {
	case !v.isHuge():
		return integer(v.decimal, maxDigits)
	case v.expression == "" || len(v.expression) > maxExpressionBytes:
		return ""
	}
	return formula(v.expression)
}
