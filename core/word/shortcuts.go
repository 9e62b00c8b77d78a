package word

import "slices"

// shortcuts remembers what short factors such as "a2^-1 " or "G.3*" have meant,
// so that most of a corpus is read with one table look-up for each factor and
// no branch that depends on it. The grammar fills the table, so the two cannot
// disagree about a notation.
type shortcuts struct {
	slots [1 << shortcutBits]shortcut
	tail  window // holds the end of a text, so that it can be read past
	// frozen keeps the table from learning, so that a test can have the grammar alone.
	frozen bool
}

const shortcutBits = 11

type shortcut struct {
	key uint64 // the factor, and the space or star after it
	// meaning is the letters, and in the last place their number. It is
	// copied whole, which is one instruction.
	meaning [8]Letter
}

func (s *shortcut) letters() uint8 { return uint8(s.meaning[len(s.meaning)-1]) }

// windowLetters has room for what a window means: a key has two bytes or more,
// so there are fewer than 256 letters, and a meaning may be copied after them.
type windowLetters [256 + len(shortcut{}.meaning)]Letter

func newShortcuts() *shortcuts {
	s := new(shortcuts)
	s.slots[0].key, s.slots[1].key = 1, 1 // or a NUL byte would match these empty slots
	return s
}

func homeOf(key uint64) uint64 { return key * 0x9e3779b97f4a7c15 >> (64 - shortcutBits) }

// slot returns the slot that has key, if any has. A key is at its home or else next to it,
// so that two common factors with one home do not keep driving each other out.
func (s *shortcuts) slot(key uint64) *shortcut {
	home := homeOf(key)
	if s.slots[home].key == key {
		return &s.slots[home]
	}
	return &s.slots[home^1]
}

func (s *shortcuts) add(known shortcut) {
	home := homeOf(known.key)
	if s.slot(known.key).key == known.key {
		return
	}
	if s.slots[home].key != 0 {
		s.slots[home^1] = s.slots[home]
	}
	s.slots[home] = known
}

// learn records that the factor text[start:end] means the given letters.
func (s *shortcuts) learn(text []byte, start, end int, letters Word) {
	var known shortcut
	stop := byte(' ')
	if end < len(text) {
		stop = text[end]
	}
	if s.frozen || end-start >= keyBytes || stop != ' ' && stop != '*' || len(letters) == 0 || len(letters) >= len(known.meaning) {
		return
	}
	length := uint(copy(s.tail[:], text[start:end]))
	if s.tail[length] = stop; s.tail.stops(length) == 0 {
		known.key, known.meaning[len(known.meaning)-1] = s.tail.key(0, length), Letter(copy(known.meaning[:], letters))
		s.add(known)
	}
}

// read moves known factors from in to out. It leaves the last of them unread,
// because what follows it may be its exponent, as in "t ^2" or "t**2".
func (s *shortcuts) read(in *scanner, out *plan) {
	text := in.text[in.pos:]
	if !slices.ContainsFunc(text[:min(len(text), keyBytes)], isStop) {
		return // at once, for a notation of long factors
	}
	length, used := s.run(text, out)
	if length == 0 {
		return
	}
	last := length - 1
	for last > 0 && !isStop(text[last-1]) {
		last--
	}
	s.tail[copy(s.tail[:], text[last:min(length, len(text))])] = ' '
	used -= int(s.slot(s.tail.key(0, uint(length-1-last))).letters())
	in.pos, out.length, out.literals = in.pos+last, out.length+used, out.literals[:len(out.literals)+used]
}

// readAll returns the word that text is, if it has only known factors and an empty plan has room for it.
func (s *shortcuts) readAll(text []byte, empty *plan) (Word, bool) {
	length, used := s.run(text, empty)
	return empty.literals[:used], length > len(text)
}

// run writes after the literals of out what the known factors at the start of text
// mean, and returns their bytes and letters. The end of text is one more byte, a space.
func (s *shortcuts) run(text []byte, out *plan) (length, used int) {
	room := out.literals[len(out.literals):cap(out.literals)]
	for more := true; more && length < len(text) && len(room)-used >= len(windowLetters{}); {
		w, size := &s.tail, uint(windowBytes)
		if rest := text[length:]; len(rest) >= len(w) {
			w = (*window)(rest)
		} else if copy(w[:], rest); len(rest) < windowBytes {
			w[len(rest)], size = ' ', uint(len(rest)+1)
		}
		var bytes, letters int
		if bytes, letters, more = s.readWindow(w, w.stops(size), (*windowLetters)(room[used:])); used+letters > out.limit-out.length {
			break
		}
		length, used = length+bytes, used+letters
	}
	return length, used
}

// readWindow reads the factors that end at the stops, and reports whether there
// were some and all were known. With the stops in hand, no factor waits for the last.
func (s *shortcuts) readWindow(w *window, stops uint64, out *windowLetters) (bytes, letters int, all bool) {
	start, used := uint(0), uint8(0)
	for ; stops != 0; stops &= stops - 1 {
		stop := lowestBit(stops)
		key := w.key(start, stop)
		known := s.slot(key)
		if known.key != key {
			break
		}
		*(*[len(known.meaning)]Letter)(out[used:]) = known.meaning
		start, used = stop+1, used+known.letters()
	}
	return int(start), int(used), start > 0 && stops == 0
}
