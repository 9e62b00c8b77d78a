package word

import "encoding/binary"

const (
	keyBytes    = 8
	windowBytes = 64
)

// A window is some text, with room to load a key at any of its first windowBytes.
//
// A stop is a byte up to '*': the space, the star and a few that are rare in words.
// A key is some bytes and the stop after them, eight at most.
type window [windowBytes + keyBytes]byte

func isStop(c byte) bool { return c <= '*' }

// key returns w[start:stop+1] as a number. If that is too long for a key, what it
// returns holds no stop, and so equals no key.
func (w *window) key(start, stop uint) uint64 {
	return binary.LittleEndian.Uint64(w[start%windowBytes:]) & keyMasks[uint8(stop-start)]
}

var keyMasks = func() (masks [256]uint64) {
	for i := range masks {
		masks[i] = 1<<(8*(i+1)) - 1
	}
	return masks
}()

// stops returns a bit for each of the first n bytes of w, which is set for a stop.
func (w *window) stops(n uint) uint64 {
	stops := w.eightStops(0) | w.eightStops(8) | w.eightStops(16) | w.eightStops(24)
	if n > 32 {
		stops |= w.eightStops(32) | w.eightStops(40) | w.eightStops(48) | w.eightStops(56)
	}
	return stops & (1<<n - 1)
}

func (w *window) eightStops(at uint) uint64 {
	const eachByte, topBits = 0x0101010101010101, 0x8080808080808080
	const gather = 0x0002040810204081 // moves the top bit of each byte into the top byte
	text := binary.LittleEndian.Uint64(w[at:])
	notStops := text | ((text | topBits) - ('*'+1)*eachByte)
	return (topBits &^ notStops) * gather >> 56 << at
}

// lowestBit is bits.TrailingZeros64 for x > 0, by a de Bruijn sequence. On amd64
// that function is BSF, which waits for the old value of its target register, and
// so ties each turn of a loop to the last.
func lowestBit(x uint64) uint { return uint(bitPlaces[(x&-x)*deBruijn>>58]) }

const deBruijn = 0x03f79d71b4ca8b09

var bitPlaces = func() (places [64]uint8) {
	for place := range uint8(64) {
		places[uint64(deBruijn)<<place>>58] = place
	}
	return places
}()
