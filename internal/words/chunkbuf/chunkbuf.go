// Package chunkbuf says how the buffers of a chunk grow, and which are kept for the next.
package chunkbuf

// MaxKeptBytes leaves room for a full chunk. A buffer is dropped beyond it, so
// that one huge word does not hold memory for the rest of a run.
const MaxKeptBytes = 6 << 20

// Reuse empties buffer, or drops it if a huge word has grown it.
func Reuse[S ~[]E, E ~byte](buffer S) S {
	if cap(buffer) > MaxKeptBytes {
		return nil
	}
	return buffer[:0]
}

// GrowToFull is [Grow] for a buffer that is likely to end up with a full chunk.
// Once it is no longer small, it takes one step, and so touches its memory once.
func GrowToFull(buffer []byte, n int) []byte {
	const smallBytes = 64 << 10
	if needed := len(buffer) + n; needed > max(cap(buffer), smallBytes) {
		n = max(needed, MaxKeptBytes) - len(buffer)
	}
	return Grow(buffer, n)
}

// Grow makes room for n more elements, by doubling. append grows a large slice by
// a quarter, and so touches five times its final memory. Unlike slices.Grow, make
// leaves the pages that are never used untouched.
func Grow[S ~[]E, E any](buffer S, n int) S {
	if n <= cap(buffer)-len(buffer) {
		return buffer
	}
	needed := len(buffer) + n
	size := max(needed, 2*cap(buffer))
	if needed <= MaxKeptBytes {
		size = min(size, MaxKeptBytes) // or Reuse would drop the buffer of an ordinary chunk
	}
	return append(make(S, 0, size), buffer...)
}
