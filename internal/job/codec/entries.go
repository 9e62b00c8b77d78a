package codec

import (
	"encoding/binary"
	"hash/crc32"

	"github.com/cespare/xxhash/v2"

	"hydraq/core"
	"hydraq/internal/words/chunkbuf"
	"hydraq/internal/words/entry"
)

// The flags of a label.
const (
	hasFile byte = 1 << iota
	hasKind
	hasID
	hasFault
	unknownLabelFlags = ^(hasFile | hasKind | hasID | hasFault)
)

// An EntryWriter makes the stored form of one chunk after another, and copies each
// word only once. Call Reset before the first.
type EntryWriter struct {
	first         int64
	count         int
	previous      entry.Entry // without its word
	labels, words []byte
	section       []byte // holds the labels with their header
}

// Reset starts an empty chunk, whose entries are numbered from first.
func (w *EntryWriter) Reset(first int64) {
	*w = EntryWriter{first: first, labels: chunkbuf.Reuse(w.labels), words: chunkbuf.Reuse(w.words), section: chunkbuf.Reuse(w.section)}
}

// Add puts e at the end of the chunk, and does not keep it.
func (w *EntryWriter) Add(e *entry.Entry) {
	w.labels = appendLabel(w.labels, e, &w.previous, len(e.Word))
	w.words = append(chunkbuf.GrowToFull(w.words, len(e.Word)), e.Word...)
	w.previous.File, w.previous.Kind, w.previous.Line = e.File, e.Kind, e.Line
	w.count++
}

// Append appends the chunk to dst. It may compress differently on different machines:
// compare [EntryWriter.Digest].
func (w *EntryWriter) Append(dst []byte) []byte {
	dst = appendSection(append(dst, entriesTag, blobVersion), w.labelSection())
	return appendSection(dst, w.words)
}

// Digest returns a hash of the chunk that is the same on every machine.
func (w *EntryWriter) Digest() uint64 {
	var hash xxhash.Digest
	hash.Reset()
	_, _ = hash.Write(w.labelSection()) // a hash takes any write
	_, _ = hash.Write(w.words)
	return hash.Sum64()
}

func (w *EntryWriter) labelSection() []byte {
	w.section = append(appendHeader(w.section[:0], w.first, w.count), w.labels...)
	return w.section
}

// Set replaces the chunk with entries, numbered from first, and returns w.
func (w *EntryWriter) Set(first int64, entries []entry.Entry) *EntryWriter {
	w.Reset(first)
	for i := range entries {
		w.Add(&entries[i])
	}
	return w
}

// IsEntries reports whether blob starts as stored entries do.
func IsEntries(blob []byte) bool { return len(blob) > 0 && blob[0] == entriesTag }

func appendLabel(dst []byte, e, previous *entry.Entry, wordLength int) []byte {
	flags := flagIf(e.File != previous.File, hasFile) | flagIf(e.Kind != previous.Kind, hasKind) |
		flagIf(e.ID != "", hasID) | flagIf(e.Fault != "", hasFault)
	dst = binary.AppendVarint(append(dst, flags), e.Line-previous.Line)
	dst = binary.AppendUvarint(dst, uint64(wordLength))
	if flags == 0 {
		return dst
	}
	dst = appendFlagged(dst, flags, hasFile, e.File)
	dst = appendFlagged(dst, flags, hasKind, string(e.Kind))
	dst = appendFlagged(dst, flags, hasID, e.ID)
	return appendFlagged(dst, flags, hasFault, e.Fault)
}

func appendHeader(dst []byte, first int64, count int) []byte {
	return binary.AppendUvarint(binary.AppendUvarint(dst, uint64(first)), uint64(count))
}

// DecodeEntries returns, in the memory of buffer, what [EntryWriter.Append] stored
// in blob. The words are valid until c next decodes entries. Without withWords they
// are left empty, which saves nearly all of the work.
func (c *Coder) DecodeEntries(buffer []entry.Entry, blob []byte, withWords bool) (first int64, entries []entry.Entry, err error) {
	c.Trim()
	sections := openBlob(blob, entriesTag)
	c.scratch = sections.section(c.scratch)
	err = sections.err
	if withWords {
		c.words = sections.section(c.words)
		err = sections.end()
	}
	if err != nil {
		return 0, buffer[:0], err
	}
	labels, words := cursor{rest: c.scratch}, cursor{rest: c.words}
	first, entries = int64(labels.uvarint()), buffer[:0]
	var e entry.Entry
	for count := labels.uvarint(); count > 0 && labels.err == nil; count-- {
		if length := labels.label(&e); withWords {
			e.Word = words.bytes(length)
		}
		entries = append(entries, e)
	}
	if err = labels.end(); err == nil {
		err = words.end()
	}
	if err != nil {
		return 0, entries[:0], err
	}
	return first, entries, nil
}

// label turns e, which holds the label before, into the next, and returns the length of its word.
func (c *cursor) label(e *entry.Entry) (wordLength uint64) {
	flags := c.byte()
	if flags&unknownLabelFlags != 0 {
		c.failUnknown("a word has an unknown label")
	}
	e.Line += c.varint()
	wordLength = c.uvarint()
	e.File = c.flagged(flags, hasFile, e.File)
	e.Kind = core.Kind(c.flagged(flags, hasKind, string(e.Kind)))
	e.ID = c.flagged(flags, hasID, "")
	e.Fault = c.flagged(flags, hasFault, "")
	return wordLength
}

// WithoutWords returns the start of the blob that [EntryWriter.Append] made: all that
// [Coder.DecodeEntries] reads if it is not asked for the words.
func WithoutWords(blob []byte) []byte {
	c := openBlob(blob, entriesTag)
	c.bytes(c.uvarint() + crc32.Size)
	return blob[:len(blob)-len(c.rest)]
}
