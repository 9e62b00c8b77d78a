package codec

import (
	"encoding/binary"
	"slices"
	"sync"

	"hydraq/internal/words/chunkbuf"
)

const (
	dictionaryMark = 0 // starts an S2 block only if that is all of it
	pieceBytes     = 8
	indexBytes     = 2
	maxPieces      = 1 << (8 * indexBytes)
)

// A dictionary gives an index to each piece of a text. Any index fits its arrays, so
// a look-up needs no check of bounds.
type dictionary struct {
	pieces [maxPieces]uint64
	// A piece that has lost its slot here to another is merely listed twice.
	indexByHash [1 << 16]uint16
}

var spareDictionaries = sync.Pool{New: func() any { return new(dictionary) }}

// index writes the index of each piece of plain, and returns the pieces. It returns
// none if it would need more than limit, which is from 1 to maxPieces.
func (d *dictionary) index(indices, plain []byte, limit int) []uint64 {
	clear(d.indexByHash[:])
	d.pieces[0] = pieceAt(plain, 0)
	count := 1
	for i := range len(plain) / pieceBytes {
		piece := pieceAt(plain, i)
		slot := piece * 0x9E3779B97F4A7C15 >> 48 // Fibonacci hashing
		index := d.indexByHash[slot]
		if d.pieces[index] != piece {
			if count == limit {
				return nil
			}
			index = uint16(count)
			d.indexByHash[slot], d.pieces[index] = index, piece
			count++
		}
		binary.LittleEndian.PutUint16(indices[i*indexBytes:i*indexBytes+indexBytes], index)
	}
	return d.pieces[:count]
}

// encodeDictionary fails if the block would be longer than limit.
// plain has at least one piece.
func encodeDictionary(block, plain []byte, limit int) (_ []byte, ok bool) {
	count := len(plain) / pieceBytes
	block = binary.AppendUvarint(append(block, dictionaryMark), uint64(len(plain)))
	block = append(block, plain[count*pieceBytes:]...)
	start, end := len(block), len(block)+count*indexBytes
	if limit-end < pieceBytes {
		return nil, false
	}
	block = slices.Grow(block, end-start)[:end]
	d := spareDictionaries.Get().(*dictionary)
	defer spareDictionaries.Put(d)
	pieces := d.index(block[start:], plain, min((limit-end)/pieceBytes, maxPieces))
	for _, piece := range pieces {
		block = binary.LittleEndian.AppendUint64(block, piece)
	}
	return block, pieces != nil
}

// batchPieces are decoded at a time, in arrays whose bounds the compiler knows.
const batchPieces = 256

func decodeDictionary(buffer, block []byte) ([]byte, error) {
	c := cursor{rest: block[1:]}
	size := c.uvarint()
	tail, indices := c.bytes(size%pieceBytes), c.bytes(size/pieceBytes*indexBytes)
	if c.err != nil || size > maxPlainBytes || len(c.rest)%pieceBytes != 0 {
		return nil, errBadBlock
	}
	pieces := make([]uint64, len(c.rest)/pieceBytes)
	for i := range pieces {
		pieces[i] = pieceAt(c.rest, i)
	}
	plain := chunkbuf.Grow(buffer[:0], int(size)+batchPieces*pieceBytes)
	for some := range slices.Chunk(indices, batchPieces*indexBytes) {
		var batch [batchPieces * indexBytes]byte // the last may end in indices 0, whose pieces are dropped
		copy(batch[:], some)
		if !expand((*[batchPieces * pieceBytes]byte)(plain[len(plain):cap(plain)]), &batch, pieces) {
			return nil, errBadBlock
		}
		plain = plain[:len(plain)+len(some)/indexBytes*pieceBytes]
	}
	return append(plain, tail...), nil
}

// expand writes the piece for each index, and reports whether each has one.
func expand(plain *[batchPieces * pieceBytes]byte, indices *[batchPieces * indexBytes]byte, pieces []uint64) bool {
	for i := range batchPieces {
		index := int(binary.LittleEndian.Uint16(indices[i*indexBytes : i*indexBytes+indexBytes]))
		if index >= len(pieces) {
			return false
		}
		binary.LittleEndian.PutUint64(plain[i*pieceBytes:i*pieceBytes+pieceBytes], pieces[index])
	}
	return true
}

func pieceAt(text []byte, i int) uint64 {
	return binary.LittleEndian.Uint64(text[i*pieceBytes : i*pieceBytes+pieceBytes])
}
