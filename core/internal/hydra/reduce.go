package hydra

// G_m is an HNN extension of G_(m-1) with stable letter a_m. A pinch of that
// letter may span a long stretch of a word, but three rules on neighbouring
// letters are enough to remove them all:
//
//	cancel   a(m,x) a(m,x)⁻¹            →  1
//	pinch    a(m,x)⁻¹ a(m,y)            →  run{m-1, x, y}
//	absorb   a(m,x) run{m-1, x, y}      →  a(m,y), and the inverse of this
//
// The reason is that a word to which no rule applies, and which equals a run,
// is that run letter for letter. So what lies inside a pinch a(m,x) … a(m,y)⁻¹
// is absorbed as it arrives. By Britton's lemma, a word to which no rule
// applies is trivial only if it is empty. We call such a word reduced.

// A stack is a reduced word, or several with walls between them.
// It starts with a wall, so there is always a top.
type stack struct {
	runs []run
	// intact is the least height the stack has had since this field was last
	// set: runs[:intact] has not changed since.
	intact int
	steps  int
	// overflowed is set, and the word is spoiled, if a height passed maxHeight.
	overflowed bool
}

// wall is of a rank that no rule joins to any other.
var wall = run{rank: 1 << 10}

// maxHeight is more than five times the length of the longest word. Only powers
// of a_1 can take a height outside the range of the word's own.
const maxHeight = 1 << 29

func (s *stack) reset() {
	*s = stack{runs: append(s.runs[:0], wall)}
}

func (s *stack) top() run { return s.runs[len(s.runs)-1] }

// put adds r without applying any rule.
func (s *stack) put(r run) { s.runs = append(s.runs, r) }

func (s *stack) truncate(length int) {
	s.runs, s.intact = s.runs[:length], min(s.intact, length)
}

// replaceTop swaps the top run for a prefix of it, which may be empty.
func (s *stack) replaceTop(prefix run) {
	s.truncate(len(s.runs) - 1)
	if !prefix.empty() {
		s.put(prefix)
	}
}

// push multiplies the word by r on the right.
func (s *stack) push(r run) {
	for !r.empty() {
		s.steps++
		switch top := s.top(); {
		case top.rank == r.rank && r.rank == 1:
			s.replaceTop(run{})
			r = run{1, top.from, s.shift(top.to, r)}

		case top.rank == r.rank && top.to == r.from && top.positive() != r.positive(): // cancel
			s.replaceTop(run{})
			r.from = top.from

		case top.rank == r.rank && !top.positive() && r.positive(): // pinch
			s.replaceTop(run{top.rank, top.from, top.to - 1})
			r = s.pushBefore(run{r.rank - 1, top.to, r.from}, r.rest())

		case top.rank == r.rank+1 && top.positive() && (r.from == top.to+1 || r.rank == 1): // absorb
			s.replaceTop(run{top.rank, top.from, top.to + 1})
			r = generator(top.rank, s.shift(top.to+1, r))

		case top.rank+1 == r.rank && !r.positive() && (top.to == r.from+1 || top.rank == 1): // absorb, inverted
			s.replaceTop(run{})
			r = s.pushBefore(generator(r.rank, s.shift(r.from+1, top.inverse())).inverse(), r.rest())

		default:
			s.put(r)
			return
		}
	}
}

// pushAll pushes each run in turn. Walls are empty runs, so it drops them.
func (s *stack) pushAll(runs []run) {
	for _, r := range runs {
		s.push(r)
	}
}

// pushBefore returns what is left to push of first·second, sparing the usual
// case a recursive call.
func (s *stack) pushBefore(first, second run) run {
	if second.empty() {
		return first
	}
	s.push(first)
	return second
}

// shift returns where a path like r ends that starts at height.
func (s *stack) shift(height int32, r run) int32 {
	shifted := int64(height) + int64(r.to) - int64(r.from)
	if shifted < -maxHeight || shifted > maxHeight {
		s.overflowed = true
		return height
	}
	return int32(shifted)
}
