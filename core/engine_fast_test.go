package core

import (
	"runtime"
	"testing"
	"testing/synctest"
	"time"

	"hydraq/core/word"
)

func TestTheBuffersOfLongWordsLastWhileSuchWordsKeepComing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var e fastEngine
		keptAfter := func(d time.Duration) bool {
			time.Sleep(d)
			synctest.Wait()
			runtime.GC()
			return e.long.Value() != nil
		}
		long := question{term: word.Term{Word: make(word.Word, longWordLetters)}}
		for range 4 {
			if e.start(t.Context(), &long); !keptAfter(longBuffersKept / 2) {
				t.Fatal("the buffers went between two long words")
			}
		}
		if keptAfter(longBuffersKept) {
			t.Error("the buffers outlast the long words")
		}
	})
}
