package hydra

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"hydraq/core/internal/huge"
	"hydraq/core/word"
)

// The reasons, other than the end of its context, for which a [Solver] gives up.
var (
	ErrTimeLimit = errors.New("out of time")
	ErrOverflow  = errors.New("a power of t in the reduced word passed 2^29")
)

// A Solver decides one word at a time, and reuses its buffers for the next.
// Each word begins with [Solver.Start]. It is not safe for concurrent use.
type Solver struct {
	stack       stack     // the word read so far, without its p's
	height      int32     // its exponent sum of t
	segments    []segment // its p's
	allowance   int       // of steps for failed pinch tests
	putOff      bool      // a pinch test has been skipped
	checkpoints []checkpoint
	ahead       stack // for bypasses
	trail       []run // what the last bypass crossed
	scratch     []run // for merges
	path        Path
	calc        huge.Calculator
	watch       watch
	steps       int
	block       [blockLetters]raisedLetter // for read
}

// Start begins the time allowed for a word.
func (s *Solver) Start(ctx context.Context, limit time.Duration) {
	s.watch = watch{ctx: ctx, limit: limit}
}

// reset readies s for w.
func (s *Solver) reset(family *huge.Family, w word.Word) {
	s.clear(family, w)
	s.steps, s.watch.nextLook, s.watch.patience = 0, stepsBetweenLooks, math.MaxInt
}

// clear forgets all that has been read, but not the steps that it took.
func (s *Solver) clear(family *huge.Family, w word.Word) {
	s.steps = s.Steps()
	s.stack.reset()
	s.calc.Reset(family, len(w))
	s.segments, s.checkpoints = s.segments[:0], s.checkpoints[:0]
	s.height, s.allowance, s.putOff = 0, math.MaxInt, false
}

// Steps returns a count of the work done on the last word.
func (s *Solver) Steps() int { return s.steps + s.stack.steps + s.calc.Steps }

func (s *Solver) stopped() bool {
	return s.Steps() >= s.watch.nextLook && s.watch.look(s.Steps())
}

// err returns why the results so far must not be used.
func (s *Solver) err() error {
	if s.stack.overflowed {
		return ErrOverflow
	}
	return s.watch.err
}

// slowStepsPerLetter is past what words take unless their p's are deeply nested.
const slowStepsPerLetter = 32

// Trivial reports whether w = 1 in Γ_k.
func (s *Solver) Trivial(w word.Word) (bool, error) {
	if !mayBeTrivial(w) {
		s.steps, s.stack.steps, s.calc.Steps = 0, 0, 0
		return false, nil
	}
	s.reset(huge.Psi, w)
	s.watch.patience = slowStepsPerLetter * len(w)
	trivial, err := s.trivial(w, 2*len(w))
	if errors.Is(err, errSlow) {
		s.watch.resume()
		return s.trivialWhenSlow(w)
	}
	return trivial, err
}

// trivial reduces w onto an empty stack until no pinch of p is left. It doubles
// the allowance for each pass, so that passes are few.
func (s *Solver) trivial(w word.Word, allowance int) (bool, error) {
	s.allowance = allowance
	for s.read(w); s.putOff && !s.stopped(); s.reread() {
		allowance = 2*allowance + 1
		s.allowance = allowance
	}
	return s.height == 0 && len(s.stack.runs) == 1, s.err()
}

// Coset returns the n with w ∈ H_k t^n, if there is one. w must have no p.
func (s *Solver) Coset(w word.Word) (n Number, ok bool, err error) {
	return s.Value(&word.Term{Alphabet: word.G, Word: w}, nil)
}

// read reduces w onto an empty stack.
func (s *Solver) read(w word.Word) {
	s.reserve(w)
	for block := range slices.Chunk(w, blockLetters) {
		for _, x := range s.withHeights(block) {
			if x.letter < word.P {
				s.stack.push(letterAt(x.letter, x.height))
			} else {
				s.pushP(x.letter, x.height)
			}
		}
		if s.stopped() {
			return
		}
	}
}

// reserve sizes the buffers for w at once. Growing them by steps
// would leave several times their size as garbage.
func (s *Solver) reserve(w word.Word) {
	if len(w) < cap(s.stack.runs) {
		return
	}
	ps := 0
	for _, x := range w {
		if x >= word.P {
			ps++
		}
	}
	// Unlike append, make leaves the pages that are never used untouched.
	s.stack.runs = append(make([]run, 0, len(w)+len(w)/8+1), wall)
	s.segments = make([]segment, 0, ps)
}

const blockLetters = 256

type raisedLetter struct {
	letter word.Letter
	height int32
}

// heightChange is what each letter adds to the height.
var heightChange = [256]int32{word.T: 1, word.T ^ 1: -1}

// withHeights returns the letters of block other than t^±1, with their heights.
// It is a pass of its own so that it needs no branch on the letter, which the
// processor could not predict.
func (s *Solver) withHeights(block word.Word) []raisedLetter {
	n, height := 0, s.height
	for _, x := range block {
		s.block[uint8(n)] = raisedLetter{x, height}
		change := heightChange[x]
		height += change
		n += int(^change & 1)
	}
	s.height = height
	return s.block[:n]
}
