package local

import (
	"hydraq/core"
	"hydraq/internal/words/chunkbuf"
	"hydraq/tasks"
)

// An entryList holds the entries of a chunk. It takes a quarter of the memory that a slice
// of them would, so that a chunk of tiny words stays in a core's cache.
type entryList struct {
	rows   []entryRow
	text   []byte  // the words, end to end
	labels []label // each serves a run of rows
}

type entryRow struct {
	line       int64
	end, label int // in text and in labels
}

// A label is the part of an entry that the next one usually repeats.
type label struct {
	file, id, fault string
	kind            core.Kind
}

func (l *label) fits(e *tasks.Entry) bool {
	return l.file == e.File && l.id == e.ID && l.fault == e.Fault && l.kind == e.Kind
}

// add appends a copy of e, which does not share e.Word.
func (l *entryList) add(e *tasks.Entry) {
	if n := len(l.labels); n == 0 || !l.labels[n-1].fits(e) {
		l.labels = append(chunkbuf.Grow(l.labels, 1), label{e.File, e.ID, e.Fault, e.Kind})
	}
	l.text = append(chunkbuf.Grow(l.text, len(e.Word)), e.Word...)
	l.rows = append(chunkbuf.Grow(l.rows, 1), entryRow{e.Line, len(l.text), len(l.labels) - 1})
}

// get sets e to entry i. Its word is valid until l is reset.
func (l *entryList) get(i int, e *tasks.Entry) {
	row, start := &l.rows[i], 0
	if i > 0 {
		start = l.rows[i-1].end
	}
	label := &l.labels[row.label]
	e.File, e.ID, e.Fault, e.Kind = label.file, label.id, label.fault, label.kind
	e.Line, e.Word = row.line, l.text[start:row.end:row.end]
}

func (l *entryList) len() int { return len(l.rows) }

// size estimates the bytes that l holds.
func (l *entryList) size() int {
	const bytesPerRow, bytesPerLabel = 24, 64
	return len(l.text) + bytesPerRow*len(l.rows) + bytesPerLabel*len(l.labels)
}

func (l *entryList) reset() {
	clear(l.labels)
	*l = entryList{l.rows[:0], chunkbuf.Reuse(l.text), l.labels[:0]}
}
