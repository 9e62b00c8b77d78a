package codec

import (
	"errors"

	"github.com/klauspost/compress/s2"
)

// Most words are a few dozen tokens in no pattern. S2 finds only short repeats
// in them, and on a word's way through the queue costs half as much as deciding it.
// A dictionary of 8-byte pieces makes them about as small, five times as fast.
// Text that is short, or repeats at length, or is varied, is left to S2. zstd would cost
// as much as deciding, and save only a fifth of S2's bytes.
const (
	usualShrinkage     = pieceBytes / indexBytes
	sampleBytes        = 16 << 10
	minDictionaryBytes = 4 * sampleBytes

	// maxPlainBytes is far above what any chunk holds, and keeps a forged
	// length from exhausting memory.
	maxPlainBytes = 1 << 30
)

var errBadBlock = errors.New("bad compressed block")

func maxCompressedLen(plainLen int) int { return s2.MaxEncodedLen(plainLen) }

// compress returns the block for plain, in a buffer of at least maxCompressedLen bytes.
func compress(buffer, plain []byte) []byte {
	if len(plain) >= minDictionaryBytes {
		bySample := len(s2.Encode(buffer, plain[:sampleBytes])) * (len(plain) / sampleBytes)
		if block, ok := encodeDictionary(buffer[:0], plain, min(bySample+bySample/8, len(plain))); ok {
			return block
		}
	}
	return s2.Encode(buffer, plain)
}

// decompress returns the text of block, in buffer or in a larger one.
func decompress(buffer, block []byte) ([]byte, error) {
	if len(block) > 1 && block[0] == dictionaryMark {
		return decodeDictionary(buffer, block)
	}
	if size, err := s2.DecodedLen(block); err != nil || size > maxPlainBytes {
		return nil, errBadBlock
	}
	return s2.Decode(buffer, block)
}
