package report

import (
	"strconv"

	"hydraq/core"
	"hydraq/tasks"
)

// A jsonHead is the start of a record, up to its kind. It is kept for the next record, which
// nearly always differs only by one more in its number and its line.
type jsonHead struct {
	text          []byte
	nEnd, lineEnd int // where those two numbers end in text

	// These are what text says.
	n, line  int64
	file, id string
	kind     core.Kind
}

func (h *jsonHead) append(dst []byte, r *tasks.Record) []byte {
	start := len(dst)
	if h.precedes(r) {
		// Copying first keeps the copy from waiting for the digits that have just changed.
		if dst = append(dst, h.text...); h.increment(dst[start:], h.nEnd) && h.increment(dst[start:], h.lineEnd) {
			h.n, h.line = r.N, r.Line
			return dst
		}
	}
	h.set(r)
	return append(dst[:start], h.text...)
}

func (h *jsonHead) precedes(r *tasks.Record) bool {
	return h.n > 0 && h.line > 0 && r.N-1 == h.n && r.Line-1 == h.line && r.File == h.file && r.ID == h.id && r.Kind == h.kind
}

// increment adds 1 to the number that ends at end, both in h.text and in a copy of that.
// It spoils them and fails if the number needs another digit.
func (h *jsonHead) increment(copied []byte, end int) bool {
	i := end - 1
	for ; h.text[i] == '9'; i-- {
		h.text[i], copied[i] = '0', '0'
	}
	digit := h.text[i] + 1
	h.text[i], copied[i] = digit, digit
	return digit <= '9' // and not one more than the colon
}

func (h *jsonHead) set(r *tasks.Record) {
	h.n, h.line, h.file, h.id, h.kind = r.N, r.Line, r.File, r.ID, r.Kind
	h.text = strconv.AppendInt(append(h.text[:0], `{"n":`...), r.N, 10)
	h.nEnd = len(h.text)
	h.text = appendMember(h.text, `,"file":`, []byte(r.File))
	h.text = strconv.AppendInt(append(h.text, `,"line":`...), r.Line, 10)
	h.lineEnd = len(h.text)
	h.text = appendMember(h.text, `,"id":`, []byte(r.ID))
	h.text = appendMember(h.text, `,"kind":`, []byte(r.Kind))
}
