package main

import (
	"errors"
	"io"
	"strings"
	"testing"

	"hydraq/core"
	"hydraq/internal/chunker"
	"hydraq/internal/corpus"
	"hydraq/internal/report"
	"hydraq/internal/test/clitest"
	"hydraq/tasks"
)

// BenchmarkCheckWithoutDeciding measures what check adds to the parser and the
// solver: reading a file, chunking it and printing brief records.
func BenchmarkCheckWithoutDeciding(b *testing.B) {
	content := strings.Repeat(strings.Repeat("a1 a2^-1 t ", 82)+"p\n", 100_000)
	sources := corpus.Sources{Paths: []string{clitest.WriteFile(b, "words.txt", content)}}
	b.SetBytes(int64(len(content)))
	b.ReportAllocs()
	var chunk tasks.Chunk
	for b.Loop() {
		words, err := corpus.Open(sources, corpus.Options{})
		chunks, out := chunker.New(words), report.NewWriter(io.Discard, report.Options{Brief: true})
		for err == nil {
			err = chunks.Next(&chunk)
			for range chunk.Entries {
				chunk.Results = append(chunk.Results, core.Result{Verdict: core.Nontrivial})
			}
			err = errors.Join(err, out.Write(&chunk))
		}
		if !errors.Is(err, io.EOF) {
			b.Fatal(err)
		}
	}
}
