package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"hydraq/internal/test/clitest"
)

func TestExamplesGiveTheAnswersWrittenInThem(t *testing.T) {
	arrow, lastCell := regexp.MustCompile(`# → (.*)`), regexp.MustCompile(`(?m)\d,([^,\n]*)$`)
	for _, c := range []struct {
		file, kind string
		answer     *regexp.Regexp
	}{{"words.txt", "word", arrow}, {"members.txt", "member", arrow}, {"numbers.csv", "word", lastCell}} {
		path := filepath.Join("..", "..", "examples", c.file)
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		var got, want []string
		for _, match := range c.answer.FindAllStringSubmatch(string(content), -1) {
			want = append(want, match[1])
		}
		run := clitest.Run(t, "check", "--kind", c.kind, path)
		if run.Code != 0 || strings.Contains(run.Stderr, "warning") {
			t.Errorf("%s: exit code %d, with %s", c.file, run.Code, run.Stderr)
		}
		for line := range strings.Lines(run.Stdout) {
			var record struct{ Verdict, Value string }
			if err := json.Unmarshal([]byte(line), &record); err != nil {
				t.Fatal(err)
			}
			got = append(got, strings.TrimSpace(record.Verdict+" "+record.Value))
		}
		if len(got) == 0 || !slices.Equal(got, want) {
			t.Errorf("%s:\n got %q\nwant %q", c.file, got, want)
		}
	}
}
