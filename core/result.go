package core

import (
	"math/big"
	"strconv"
	"strings"
)

// A Verdict is the answer for one word, or the way in which there is none.
type Verdict string

// The answers.
const (
	Trivial    Verdict = "trivial"    // KindWord: w = 1 in Γ_k
	Nontrivial Verdict = "nontrivial" // KindWord: w ≠ 1
	Member     Verdict = "member"     // KindMember: w ∈ H_k
	Nonmember  Verdict = "nonmember"  // KindMember: w ∉ H_k
	Positive   Verdict = "positive"   // KindAckermann, KindPsi: w(0) > 0
	Zero       Verdict = "zero"       // KindAckermann, KindPsi: w(0) = 0
	Negative   Verdict = "negative"   // KindAckermann, KindPsi: w(0) < 0
	Invalid    Verdict = "invalid"    // KindAckermann, KindPsi: w(0) is not defined
	Won        Verdict = "won"        // KindBattle: Hercules always wins
)

// The ways to have no answer. Each comes with a [Result.Reason].
const (
	Error     Verdict = "error"     // the word is unreadable or past a size limit
	Undecided Verdict = "undecided" // out of time, or too large for the paper's engine
	Mismatch  Verdict = "mismatch"  // the two engines differ
)

// Verdicts returns every verdict, answers first.
func Verdicts() []Verdict {
	return []Verdict{
		Trivial, Nontrivial, Member, Nonmember, Positive, Zero, Negative, Invalid, Won,
		Error, Undecided, Mismatch,
	}
}

// Decided reports whether v answers the question that was asked.
func (v Verdict) Decided() bool { return v != Error && v != Undecided && v != Mismatch }

// A Result is what deciding one word yields.
type Result struct {
	Verdict Verdict
	// Value is the integer that goes with the verdict, if any: in decimal up
	// to 100 digits, and "huge" or "-huge" past that.
	Value string
	// Reason says why there is no answer. Under [Options.Verify] it also says
	// why an answer is not verified.
	Reason string
	// Column is where an unreadable word goes wrong, counted in characters
	// from 1, or 0 if the fault has no one place.
	Column int
	// Verified reports that both engines gave this verdict and value.
	Verified bool
}

func (r Result) answer() string { return strings.TrimSpace(string(r.Verdict) + " " + r.Value) }

func wordResult(trivial bool) Result {
	if trivial {
		return Result{Verdict: Trivial}
	}
	return Result{Verdict: Nontrivial}
}

// numberlessResult is for a word in no coset H_k t^s, or with no value at 0.
func numberlessResult(kind Kind) Result {
	if kind == KindMember {
		return Result{Verdict: Nonmember}
	}
	return Result{Verdict: Invalid}
}

func numberResult(kind Kind, sign int, value string) Result {
	verdict := [...]Verdict{Negative, Zero, Positive}[sign+1]
	switch {
	case kind == KindBattle:
		verdict = Won
	case kind == KindMember && sign == 0:
		verdict = Member
	case kind == KindMember:
		verdict = Nonmember
	}
	return Result{Verdict: verdict, Value: value}
}

// valueBound is the least number of 101 digits.
var valueBound = new(big.Int).Exp(big.NewInt(10), big.NewInt(100), nil)

// smallValues has the text of the values of most short words, which therefore
// cost no allocation.
var smallValues = func() (texts [2*maxSmallValue + 1]string) {
	for i := range texts {
		texts[i] = strconv.Itoa(i - maxSmallValue)
	}
	return texts
}()

const maxSmallValue = 1023

func formatSmall(n int64) string {
	if -maxSmallValue <= n && n <= maxSmallValue {
		return smallValues[n+maxSmallValue]
	}
	return strconv.FormatInt(n, 10)
}

// formatValue returns a [Result.Value]. exact is nil from valueBound up.
func formatValue(sign int, exact *big.Int) string {
	switch {
	case exact != nil:
		return exact.String()
	case sign < 0:
		return "-huge"
	default:
		return "huge"
	}
}
