package core

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"hydraq/core/internal/hydra"
	"hydraq/core/word"
)

// Explain is [Decide] with the evidence for the result. Each list in it has at
// most maxSteps entries. Finding the evidence has a time limit of its own.
func Explain(ctx context.Context, kind Kind, text string, options Options, maxSteps int) (Explanation, error) {
	kind = cmp.Or(kind, KindWord)
	d, err := NewDecider(options)
	if err != nil {
		return Explanation{}, err
	}
	e := explainer{maxSteps: max(maxSteps, 0)}
	if options.Engine == EnginePaper {
		d.paper.solver.Trace = e.recordCall
	}
	e.Result, err = d.Decide(ctx, kind, []byte(text))
	if err != nil || !e.Result.Verdict.Decided() || options.Engine == EnginePaper {
		return e.Explanation, err
	}

	e.alphabet, _ = kind.Alphabet()
	if e.word, err = d.parse(ctx, kind, []byte(text)); err != nil {
		return Explanation{}, err
	}
	e.solver = d.fast.start(ctx, e.word)
	err = e.explain(kind)
	if errors.Is(err, hydra.ErrTimeLimit) {
		return Explanation{Result: e.Result, Conclusion: "The evidence took longer to find than --time-limit allows."}, nil
	}
	return e.Explanation, err
}

// The most letters that an explanation writes out.
const (
	maxWordLetters    = 100_000 // of a witness or a reduced word
	maxSubwordLetters = 1000
	maxRoundLetters   = 60
	maxValueFactors   = 16
)

type explainer struct {
	Explanation
	solver   *hydra.Solver
	alphabet word.Alphabet
	word     word.Word
	maxSteps int
}

func (e *explainer) explain(kind Kind) error {
	switch kind {
	case KindWord:
		return e.explainWord()
	case KindMember:
		return e.explainMember()
	case KindBattle:
		e.explainBattle()
		return nil
	default:
		return e.explainFunction()
	}
}

func (e *explainer) recordCall(depth int, routine string, detail func() string) {
	if len(e.Trace) == e.maxSteps {
		e.Omitted++
		return
	}
	e.Trace = append(e.Trace, Call{depth, routine, detail()})
}

func (e *explainer) step(index int) Step {
	return Step{Position: index + 1, Letter: e.alphabet.Format(e.word[index : index+1])}
}

func (e *explainer) recordStep(index int, n hydra.Number, ok bool) {
	if len(e.Steps) == e.maxSteps {
		e.Omitted++
		return
	}
	step := e.step(index)
	if ok {
		step.Value = numberOrWord(n)
	}
	e.Steps = append(e.Steps, step)
}

func numberOrWord(n hydra.Number) string {
	if exact := n.Big(valueBound); exact != nil {
		return exact.String()
	}
	return n.Word(maxValueFactors) + " (0)"
}

// excerpt formats w, cut short past maxLetters.
func excerpt(alphabet word.Alphabet, w word.Word, maxLetters int) string {
	if len(w) > maxLetters {
		return alphabet.Format(w[:maxLetters]) + " …"
	}
	return alphabet.Format(w)
}

func (e *explainer) explainFunction() error {
	_, _, err := e.solver.Evaluate(e.alphabet, e.word, func(index int, n hydra.Number, ok bool) bool {
		e.recordStep(index, n, ok)
		if !ok {
			e.Stuck = new(e.step(index))
		}
		return true
	})
	e.Conclusion = "Read from right to left, each letter is defined on the value before it."
	if e.Stuck != nil {
		e.Conclusion = fmt.Sprintf("Letter %d, %s, is not defined on the value of the letters to its right.", e.Stuck.Position, e.Stuck.Letter)
	}
	return err
}

func (e *explainer) explainBattle() {
	e.Total = excerpt(word.Psi, reversed(e.word), maxWordLetters)
	e.Conclusion = "In each round the first letter goes and every other a_i, for i > 1, becomes a_i a_(i-1)."
	// A round moves no letter more than one place to the left, so this much of
	// the hydra fixes all that is shown.
	kept := maxRoundLetters + min(e.maxSteps, maxWordLetters) + 1
	for beast := e.word; len(beast) > 0 && len(e.Rounds) < min(e.maxSteps, maxWordLetters); {
		var next word.Word
		for _, x := range beast[1:min(len(beast), kept)] {
			if next = append(next, x); x.Index() > 1 {
				next = append(next, word.Gen(x.Index()-1))
			}
		}
		beast = next
		e.Rounds = append(e.Rounds, excerpt(word.Hydra, beast, maxRoundLetters))
	}
}

func reversed(w word.Word) word.Word {
	w = slices.Clone(w)
	slices.Reverse(w)
	return w
}
