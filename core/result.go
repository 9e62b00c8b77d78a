package core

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
