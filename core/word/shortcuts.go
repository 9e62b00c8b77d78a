package word

import (
	"bytes"
	"slices"
)

// shortcuts remembers what factors such as "a2^-1 " or "G.3*" have meant, so that
// most of a corpus is read with one table look-up for each factor and no branch
// that depends on it. The grammar fills the table, so the two cannot disagree
// about a notation.
type shortcuts struct {
	// A slot is an index into these three. It is empty if its head is 0.
	heads, tails [slots]uint64
	meanings     [slots]meaning
	// long is set for good by the first factor that needs a long key, such as "a2**-1 * ".
	long bool
	tail window // holds the end of a text, so that it can be read past
	// frozen keeps the table from learning, so that a test can have the grammar alone.
	frozen bool
}

const (
	slotBits = 11
	slots    = 1 << slotBits
)

// A meaning is some letters, and in the last place their number. It is copied whole,
// which is one instruction.
type meaning [8]Letter

func (m *meaning) letters() uint8 { return uint8(m[len(m)-1]) }

// windowLetters has room for what a window means: a key has two bytes or more,
// so there are fewer than 256 letters, and a meaning may be copied after them.
type windowLetters [256 + len(meaning{})]Letter

// home returns the slot where k belongs. It may also be next to that, so that two
// common factors with one home do not keep driving each other out.
func (k key) home() uint64 {
	const golden = 0x9e3779b97f4a7c15
	return (k.head + k.tail*golden) * golden >> (64 - slotBits)
}

// find returns the slot that has k.
func (s *shortcuts) find(k key) (slot uint64, ok bool) {
	if slot = k.home(); s.key(slot) == k {
		return slot, true
	}
	return slot ^ 1, s.key(slot^1) == k
}

func (s *shortcuts) key(slot uint64) key { return key{s.heads[slot], s.tails[slot]} }

func (s *shortcuts) add(k key, m meaning) {
	if _, ok := s.find(k); ok {
		return
	}
	home := k.home()
	if s.heads[home] != 0 {
		s.heads[home^1], s.tails[home^1], s.meanings[home^1] = s.heads[home], s.tails[home], s.meanings[home]
	}
	s.heads[home], s.tails[home], s.meanings[home] = k.head, k.tail, m
}

// learn records that the factor text[start:end] means the given letters.
func (s *shortcuts) learn(text []byte, start, end int, letters Word) {
	var m meaning
	if s.frozen || len(letters) == 0 || len(letters) >= len(m) {
		return
	}
	piece := text[start : end+signLength(text[end:])]
	if len(piece) > longKeyBytes || len(piece) == end-start && end < len(text) {
		return
	}
	length := s.load(piece, end == len(text))
	if length > longKeyBytes || s.tail.longEnds(length) != 1<<(length-1) {
		return
	}
	if !s.long && (length > shortKeyBytes || s.tail.shortEnds(length-1) != 0) {
		s.long = true
		clear(s.heads[:])
	}
	m[len(m)-1] = Letter(copy(m[:], letters))
	s.add(s.tailKey(length), m)
}

// signLength returns the length of the spaces that start text, with at most one star among them.
func signLength(text []byte) int {
	rest, _ := bytes.CutPrefix(bytes.TrimLeft(text, " "), []byte("*"))
	return len(text) - len(bytes.TrimLeft(rest, " "))
}

// load puts in s.tail a text that is shorter than a window, as if a name came after it,
// and returns its length. The end of a word counts as one more byte, a space.
func (s *shortcuts) load(text []byte, endsWord bool) uint {
	length := uint(copy(s.tail[:], text))
	if endsWord {
		s.tail[length] = ' '
		length++
	}
	s.tail[length] = nameBit
	return length
}

func (s *shortcuts) tailKey(length uint) key {
	if s.long {
		return s.tail.longKey(0, length)
	}
	return key{head: s.tail.shortKey(0, length)}
}

// read moves known factors from in to out. It leaves the last of them unread,
// because what follows it may be its exponent, as in "t ^2" or "t**2".
func (s *shortcuts) read(in *scanner, out *plan) {
	text := in.text[in.pos:]
	if !slices.ContainsFunc(text[:min(len(text), longKeyBytes)], isStop) {
		return // at once, for a notation that the table cannot hold
	}
	length, used := s.run(text, out)
	if length == 0 {
		return
	}
	last := length - 1
	for last > 0 && !s.startsKey(text, last) {
		last--
	}
	unread, _ := s.find(s.tailKey(s.load(text[last:min(length, len(text))], length > len(text))))
	used -= int(s.meanings[unread].letters())
	in.pos, out.length, out.literals = in.pos+last, out.length+used, out.literals[:len(out.literals)+used]
}

func (s *shortcuts) startsKey(text []byte, i int) bool {
	return i < len(text) && isStop(text[i-1]) && (!s.long || mayStartName(text[i]))
}

// readAll returns the word that text is, if it has only known factors and an empty plan has room for it.
func (s *shortcuts) readAll(text []byte, empty *plan) (Word, bool) {
	length, used := s.run(text, empty)
	// "t *" is no word, though with the space for its end it is a key.
	return empty.literals[:used], length > len(text) && text[len(text)-1] != '*' && text[len(text)-1] != ' '
}

// run writes after the literals of out what the known factors at the start of text
// mean, and returns their bytes and letters. The end of text is one more byte, a space.
func (s *shortcuts) run(text []byte, out *plan) (length, used int) {
	room := out.literals[len(out.literals):cap(out.literals)]
	for more := true; more && length < len(text) && len(room)-used >= len(windowLetters{}); {
		w, size := &s.tail, uint(windowBytes)
		switch rest := text[length:]; {
		case len(rest) >= len(w):
			w = (*window)(rest)
		case len(rest) < windowBytes:
			size = s.load(rest, true)
		default:
			s.tail[copy(w[:], rest)] = ' '
		}
		var bytes, letters int
		if s.long {
			bytes, letters, more = s.readLong(w, w.longEnds(size), (*windowLetters)(room[used:]))
		} else {
			bytes, letters, more = s.readShort(w, w.shortEnds(size), (*windowLetters)(room[used:]))
		}
		if used+letters > out.limit-out.length {
			break
		}
		length, used = length+bytes, used+letters
	}
	return length, used
}

// readShort reads the short keys of a window, and reports whether there were some
// and all were known. With their ends in hand, no factor waits for the last.
func (s *shortcuts) readShort(w *window, ends uint64, out *windowLetters) (bytes, letters int, all bool) {
	_, _, _ = s.heads[0], w[0], out[0] // so that the loop has no test for nil
	start, used := uint(0), uint8(0)
	for ; ends != 0; ends &= ends - 1 {
		end := pastLowestBit(ends)
		head := w.shortKey(start, end)
		slot := key{head: head}.home()
		if s.heads[slot] != head {
			if slot ^= 1; s.heads[slot] != head {
				break
			}
		}
		m := &s.meanings[slot%slots]
		*(*meaning)(out[used:]) = *m
		start, used = end, used+m.letters()
	}
	return int(start), int(used), start > 0 && ends == 0
}

// readLong is readShort for long keys.
func (s *shortcuts) readLong(w *window, ends uint64, out *windowLetters) (bytes, letters int, all bool) {
	start, used := uint(0), uint8(0)
	for ; ends != 0; ends &= ends - 1 {
		end := pastLowestBit(ends)
		slot, ok := s.find(w.longKey(start, end))
		if !ok {
			break
		}
		m := &s.meanings[slot%slots]
		*(*meaning)(out[used:]) = *m
		start, used = end, used+m.letters()
	}
	return int(start), int(used), start > 0 && ends == 0
}
