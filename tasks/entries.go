package tasks

import (
	"encoding/binary"

	"github.com/cespare/xxhash/v2"

	"hydraq/core"
)

// The flags of a label.
const (
	hasFile byte = 1 << iota
	hasKind
	hasID
	hasFault
)

// AppendEntries appends the stored form of c's entries to dst. Equal chunks
// may compress differently on different machines: compare [Chunk.Digest].
func (c *Chunk) AppendEntries(dst []byte) []byte {
	dst = appendSection(append(dst, entriesTag, blobVersion), c.labels())
	return appendSection(dst, c.words)
}

// Digest returns a hash of c's entries that is the same on every machine.
func (c *Chunk) Digest() uint64 {
	var hash xxhash.Digest
	hash.Reset()
	_, _ = hash.Write(c.labels()) // a hash takes any write
	_, _ = hash.Write(c.words)
	return hash.Sum64()
}

// labels encodes all of the entries but their words.
func (c *Chunk) labels() []byte {
	dst := c.appendHeader(c.scratch[:0], len(c.Entries))
	previous := &Entry{}
	for i := range c.Entries {
		e := &c.Entries[i]
		flags := flagIf(e.File != previous.File, hasFile) | flagIf(e.Kind != previous.Kind, hasKind) |
			flagIf(e.ID != "", hasID) | flagIf(e.Fault != "", hasFault)
		dst = binary.AppendVarint(append(dst, flags), e.Line-previous.Line)
		dst = binary.AppendUvarint(dst, uint64(len(e.Word)))
		dst = appendFlagged(dst, flags, hasFile, e.File)
		dst = appendFlagged(dst, flags, hasKind, string(e.Kind))
		dst = appendFlagged(dst, flags, hasID, e.ID)
		dst = appendFlagged(dst, flags, hasFault, e.Fault)
		previous = e
	}
	c.scratch = dst
	return dst
}

func (c *Chunk) appendHeader(dst []byte, count int) []byte {
	return binary.AppendUvarint(binary.AppendUvarint(dst, uint64(c.First)), uint64(count))
}

// DecodeEntries replaces c with the chunk that [Chunk.AppendEntries] stored in
// blob, and keeps no reference to blob. On an error c is empty.
func (c *Chunk) DecodeEntries(blob []byte) error { return c.decodeEntries(blob, true) }

// DecodeLabels is like [Chunk.DecodeEntries], but leaves every Word empty,
// which saves nearly all of the work.
func (c *Chunk) DecodeLabels(blob []byte) error { return c.decodeEntries(blob, false) }

func (c *Chunk) decodeEntries(blob []byte, withWords bool) error {
	c.Reset(0)
	sections := openBlob(blob, entriesTag)
	c.scratch = sections.section(c.scratch)
	err := sections.err
	if withWords {
		c.words = sections.section(c.words)
		err = sections.end()
	}
	if err == nil {
		err = c.readLabels(withWords)
	}
	if err != nil {
		c.Reset(0)
	}
	return err
}

// readLabels makes the entries from the decompressed sections.
func (c *Chunk) readLabels(withWords bool) error {
	labels, words := cursor{rest: c.scratch}, cursor{rest: c.words}
	c.First = int64(labels.uvarint())
	var e Entry
	for count := labels.uvarint(); count > 0 && labels.err == nil; count-- {
		flags := labels.byte()
		e.Line += labels.varint()
		if length := labels.uvarint(); withWords {
			e.Word = words.bytes(length)
		}
		e.File = labels.flagged(flags, hasFile, e.File)
		e.Kind = core.Kind(labels.flagged(flags, hasKind, string(e.Kind)))
		e.ID = labels.flagged(flags, hasID, "")
		e.Fault = labels.flagged(flags, hasFault, "")
		c.Entries = append(c.Entries, e)
	}
	if err := labels.end(); err != nil {
		return err
	}
	return words.end()
}
