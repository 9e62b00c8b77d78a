package word

import (
	"encoding/binary"
	"math/bits"
)

const (
	windowBytes   = 64
	shortKeyBytes = 8
	longKeyBytes  = 15
	tailOffset    = longKeyBytes - 8 // the first byte loaded there gives way to the length
)

// A window is some text, with room to load a key at any of its first windowBytes.
//
// It is cut into pieces, each of which may be a factor and the sign after it. A stop is
// a byte up to '*': the space, the star and a few that are rare in words. There are two
// ways to cut, of which the first is quicker and the second suits more notations:
//
//	short keys   after every stop              a2^-1 |t*|a1*|*|2 |*| |t
//	long keys    between a stop and a name     a2^-1 |t*|a1**2 * |t
type window [windowBytes + longKeyBytes + 1]byte

func isStop(c byte) bool { return c <= '*' }

// mayStartName holds for the letters, and for the first byte of any character past ASCII.
func mayStartName(c byte) bool { return c&nameBit != 0 }

const nameBit = 1 << 6

// A key is a piece of a window, filled up with bytes 0xff. A short key has no tail.
// The lowest byte of a long key's tail is its length.
type key struct{ head, tail uint64 }

// shortKey returns the head of the key of w[start:end]. If that is too long,
// what it returns holds no stop, and so is the head of no short key.
func (w *window) shortKey(start, end uint) uint64 {
	return binary.LittleEndian.Uint64(w[start%windowBytes:]) | fillers[uint8(end-start)]
}

// longKey returns the key of w[start:end]. If that is too long, its length shows it.
func (w *window) longKey(start, end uint) key {
	tail := binary.LittleEndian.Uint64(w[start%windowBytes+tailOffset:]) | tailFillers[uint8(end-start)]
	return key{w.shortKey(start, end), tail&^0xff | uint64(end-start)}
}

// These have the bytes set that lie past a key of each length.
var fillers, tailFillers = fillersFrom(0), fillersFrom(tailOffset)

func fillersFrom(offset int) (table [256]uint64) {
	for length := range table {
		table[length] = ^uint64(0) << (8 * max(length-offset, 0))
	}
	return table
}

// shortEnds returns a bit for each of the first n bytes of w, which is set if a short key ends there.
func (w *window) shortEnds(n uint) uint64 {
	eight := func(at uint) uint64 { return gather(w.stops(at)) << at }
	ends := eight(0) | eight(8) | eight(16) | eight(24)
	if n > 32 {
		ends |= eight(32) | eight(40) | eight(48) | eight(56)
	}
	return ends & (1<<n - 1)
}

// longEnds is shortEnds for long keys. It also looks at the byte after the first n.
func (w *window) longEnds(n uint) (ends uint64) {
	for at := uint(0); at < windowBytes; at += 8 {
		names := binary.LittleEndian.Uint64(w[at+1:]) * (topBit / nameBit)
		ends |= gather(w.stops(at)&names) << at
	}
	return ends & (1<<n - 1)
}

const topBit, eachByte = 0x80, 0x0101010101010101

// stops returns eight bytes, of which each has only its top bit, and that only for a stop.
func (w *window) stops(at uint) uint64 {
	text := binary.LittleEndian.Uint64(w[at:])
	return topBit * eachByte &^ (text | ((text | topBit*eachByte) - ('*'+1)*eachByte))
}

// gather packs the top bits of eight bytes into one byte. No other bit may be set.
func gather(tops uint64) uint64 { return tops * 0x0002040810204081 >> 56 }

// pastLowestBit is bits.TrailingZeros64(x)+1 for x > 0. On amd64 that function is BSF, which
// waits for the old value of its target register, and so ties each turn of a loop to the last.
func pastLowestBit(x uint64) uint { return uint(bits.OnesCount64(x ^ (x - 1))) }
