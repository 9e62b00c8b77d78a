package codec

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"

	"hydraq/internal/words/chunkbuf"
)

const (
	blobVersion = 1
	entriesTag  = 'E'
	resultsTag  = 'R'
	sheetTag    = 'S'
)

// ErrCorrupt is wrapped by the error for a blob that is damaged, is in an
// unknown format, or belongs to another chunk.
var ErrCorrupt = errors.New("corrupt chunk data")

// ErrUnknown is wrapped by the error for a part of a job that is whole, but has a field
// or a value that this hydraq does not know. A later one may, so the work is not given up.
var ErrUnknown = errors.New("it needs a later hydraq")

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func appendSection(dst, plain []byte) []byte {
	dst = chunkbuf.Grow(dst, binary.MaxVarintLen64+maxCompressedLen(len(plain))+crc32.Size)
	// The block is made where it will stand if its length takes the likeliest number of bytes.
	guessed := binary.AppendUvarint(dst, uint64(len(plain)/usualShrinkage))
	block := compress(guessed[len(guessed):cap(guessed)], plain)
	checksum, length := crc32.Checksum(block, castagnoli), binary.AppendUvarint(nil, uint64(len(block)))
	section := dst[len(dst) : len(dst)+len(length)+len(block)]
	copy(section[len(length):], block)
	copy(section, length)
	return binary.LittleEndian.AppendUint32(dst[:len(dst)+len(section)], checksum)
}

func appendString(dst []byte, s string) []byte {
	return append(binary.AppendUvarint(dst, uint64(len(s))), s...)
}

// appendFlagged appends s if flags has flag.
func appendFlagged(dst []byte, flags, flag byte, s string) []byte {
	if flags&flag == 0 {
		return dst
	}
	return appendString(dst, s)
}

func flagIf(condition bool, flag byte) byte {
	if condition {
		return flag
	}
	return 0
}

// A cursor reads stored data. After its first fault it reads only zeros, so
// callers check once, at the end.
type cursor struct {
	rest []byte
	err  error
}

// openBlob returns a cursor at the first section of blob.
func openBlob(blob []byte, tag byte) cursor {
	c := cursor{rest: blob}
	if c.byte() != tag {
		c.fail("wrong kind of blob")
	}
	if version := c.byte(); version != blobVersion {
		c.failUnknown(fmt.Sprintf("format version %d, where this hydraq reads %d", version, blobVersion))
	}
	return c
}

func (c *cursor) fail(cause string) {
	if c.err == nil {
		c.err = fmt.Errorf("%w: %s", ErrCorrupt, cause)
	}
	c.rest = nil
}

// failUnknown is fail for something that a later hydraq may have written.
func (c *cursor) failUnknown(cause string) {
	if c.err == nil {
		c.err = fmt.Errorf("%w, or %w: %s", ErrCorrupt, ErrUnknown, cause)
	}
	c.rest = nil
}

// end returns the first fault, which may be that data is left over.
func (c *cursor) end() error {
	if len(c.rest) > 0 {
		c.fail("bytes after the end")
	}
	return c.err
}

func (c *cursor) bytes(n uint64) []byte {
	if n > uint64(len(c.rest)) {
		c.fail("cut short")
		return nil
	}
	taken := c.rest[:n:n]
	c.rest = c.rest[n:]
	return taken
}

func (c *cursor) byte() byte {
	if taken := c.bytes(1); taken != nil {
		return taken[0]
	}
	return 0
}

func (c *cursor) uvarint() uint64 {
	value, n := binary.Uvarint(c.rest)
	c.skipNumber(n)
	return value
}

func (c *cursor) varint() int64 {
	value, n := binary.Varint(c.rest)
	c.skipNumber(n)
	return value
}

func (c *cursor) skipNumber(length int) {
	if length <= 0 {
		c.fail("bad number")
		return
	}
	c.rest = c.rest[length:]
}

// flagged reads a string if flags has flag, and else returns otherwise.
func (c *cursor) flagged(flags, flag byte, otherwise string) string {
	if flags&flag == 0 {
		return otherwise
	}
	return string(c.bytes(c.uvarint()))
}

// section decompresses the next section into buffer, or into a larger one.
func (c *cursor) section(buffer []byte) []byte {
	block := c.bytes(c.uvarint())
	checksum := c.bytes(crc32.Size)
	if c.err != nil {
		return nil
	}
	if binary.LittleEndian.Uint32(checksum) != crc32.Checksum(block, castagnoli) {
		c.fail("wrong checksum")
		return nil
	}
	plain, err := decompress(buffer, block)
	if err != nil {
		c.fail(err.Error())
	}
	return plain
}
