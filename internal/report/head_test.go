package report

import (
	"testing"

	"pgregory.net/rapid"

	"hydraq/core"
	"hydraq/tasks"
)

func TestHeadDoesNotDependOnTheRecordsBefore(t *testing.T) {
	start := rapid.SampledFrom([]int64{-12, 0, 1, 7, 95, 1995, 99_995})
	rapid.Check(t, func(t *rapid.T) {
		var h jsonHead
		var r tasks.Record
		for range 20 {
			switch rapid.IntRange(0, 4).Draw(t, "change") {
			case 0:
				r.N = start.Draw(t, "n")
			case 1:
				r.Line = start.Draw(t, "line")
			case 2:
				r.File = rapid.SampledFrom([]string{"", "9", "a\"b"}).Draw(t, "file")
			case 3:
				r.ID = rapid.SampledFrom([]string{"", "x"}).Draw(t, "id")
			default:
				r.Kind = rapid.SampledFrom(core.Kinds()).Draw(t, "kind")
			}
			for range 15 {
				r.N, r.Line = r.N+1, r.Line+1
				if got, want := h.append([]byte("x"), &r), new(jsonHead).append([]byte("x"), &r); string(got) != string(want) {
					t.Fatalf("got %s, want %s", got, want)
				}
			}
		}
	})
}
