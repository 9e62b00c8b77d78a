package report

import (
	"math"
	"strconv"
	"testing"
)

func TestCounterWritesWhatStrconvDoes(t *testing.T) {
	var c counter
	for _, start := range []int64{1, -150, 0, 99_900, 7, 7, math.MaxInt64 - 150} { // the last wraps round
		for step := range int64(300) {
			if got, want := string(c.append([]byte("n"), start+step)), "n"+strconv.FormatInt(start+step, 10); got != want {
				t.Fatalf("got %s, want %s", got, want)
			}
		}
	}
}
