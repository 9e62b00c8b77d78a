package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"hydraq/internal/test/clitest"
)

func TestTheNumbersPageShowsWhatItsCommandsPrint(t *testing.T) {
	page, err := os.ReadFile(filepath.Join("..", "..", "docs", "numbers.md"))
	if err != nil {
		t.Fatal(err)
	}
	shell := clitest.Runner{Program: clitest.NeedTool(t, "sh"), Env: []string{"PATH=" + filepath.Dir(clitest.Binary(t)) + ":" + os.Getenv("PATH")}}
	commands := 0
	for _, block := range regexp.MustCompile("(?s)```console(\n.*?)\n```").FindAllStringSubmatch(string(page), -1) {
		for _, example := range strings.Split(block[1], "\n$ ")[1:] {
			command, want, _ := strings.Cut(example, "\n")
			if got := shell.Output(t, "-c", command); got != want+"\n" {
				t.Errorf("%s\nprints:\n%s\nbut the page shows:\n%s", command, got, want)
			}
			commands++
		}
	}
	if want := strings.Count(string(page), "$ hydraq"); commands != want || commands == 0 {
		t.Errorf("ran %d of the page's %d commands", commands, want)
	}
}
