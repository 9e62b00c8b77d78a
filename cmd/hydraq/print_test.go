package main

import (
	"strings"
	"testing"
)

func TestTablesGiveUpTheTimeToFit(t *testing.T) {
	const created = "2026-12-20T21:00:00+01:00"
	for idLength, wantEnd := range map[int]string{10: "done   " + created, 55: "done   2026-12-20", 70: "  done"} {
		id := strings.Repeat("j", idLength)
		var out strings.Builder
		err := printTable(&out, [][]string{{"JOB", "STATE", "CREATED"}, {id, "done", created}})
		if row := strings.Split(out.String(), "\n")[1]; err != nil || len(row) > 80 || !strings.HasPrefix(row, id) || !strings.HasSuffix(row, wantEnd) {
			t.Errorf("%v:\n%s", err, &out)
		}
	}
}
