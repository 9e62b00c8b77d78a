package chunkbuf

import "testing"

func TestBufferIsKeptUnlessItsContentWasTooLarge(t *testing.T) {
	t.Run("by doubling", func(t *testing.T) { testGrowth(t, Grow[[]byte], 16) })
	t.Run("to full", func(t *testing.T) { testGrowth(t, GrowToFull, 11) })
}

func testGrowth(t *testing.T, grow func([]byte, int) []byte, maxMoves int) {
	for _, piece := range []int{1000, 70_000, MaxKeptBytes/2 - 1} {
		var buffer []byte
		moves := 0
		for len(buffer) < 3*MaxKeptBytes {
			before := cap(buffer)
			if buffer = grow(buffer, piece); cap(buffer) != before {
				moves++
			}
			buffer = buffer[:len(buffer)+piece]
			if isKept := Reuse(buffer) != nil; isKept != (len(buffer) <= MaxKeptBytes) {
				t.Fatalf("a buffer of %d bytes is kept: %v", len(buffer), isKept)
			}
		}
		if moves > maxMoves {
			t.Errorf("pieces of %d bytes were moved %d times", piece, moves)
		}
	}
}
