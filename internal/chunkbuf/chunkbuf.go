// Package chunkbuf says which buffers of one chunk are kept for the next.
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
