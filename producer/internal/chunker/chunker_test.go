package chunker

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"hydraq/tasks"
)

// repeatedWord is a source of one word many times over, and then an error.
type repeatedWord struct {
	word        []byte
	count, done int64
	end         error
}

func (r *repeatedWord) Next(e *tasks.Entry) error {
	if r.done == r.count {
		return r.end
	}
	r.done++
	*e = tasks.Entry{Line: r.done, Word: r.word}
	return nil
}

// chunkSizes returns the number of words in each chunk of a corpus.
func chunkSizes(t *testing.T, word string, count int64) (sizes []int) {
	t.Helper()
	chunker := New(&repeatedWord{word: []byte(word), count: count, end: io.EOF})
	var chunk tasks.Chunk
	next := int64(1)
	for chunker.Next(&chunk) == nil {
		if chunk.First != next || chunk.Entries[0].Line != next {
			t.Fatalf("a chunk starts at word %d, line %d; want %d", chunk.First, chunk.Entries[0].Line, next)
		}
		next += int64(len(chunk.Entries))
		sizes = append(sizes, len(chunk.Entries))
	}
	if next != count+1 {
		t.Fatalf("the chunks hold %d words, want %d", next-1, count)
	}
	return sizes
}

// Stored jobs resume only while these figures stay the same.
func TestWhereChunksEnd(t *testing.T) {
	for _, test := range []struct {
		name, word     string
		count          int64
		chunks, widest int
	}{
		{"no words", "t", 0, 0, 0},
		{"forty words each run alone", "t", 40, 40, 1},
		{"slow growth", "t", 200, 109, 8},
		{"bounded by words", "t", 300_000, 242, maxChunkWords},
		{"bounded by bytes", strings.Repeat("a1 t ", 2000), 6000, 173, 210},
		{"bounded by powers", "[p, (a5 t)^100000]", 1000, 182, 11},
	} {
		t.Run(test.name, func(t *testing.T) {
			sizes := chunkSizes(t, test.word, test.count)
			if widest := slices.Max(append(sizes, 0)); len(sizes) != test.chunks || widest != test.widest {
				t.Errorf("%d chunks of up to %d words, want %d of up to %d", len(sizes), widest, test.chunks, test.widest)
			}
		})
	}
}

func TestChunkerKeepsTheWordsBeforeAFault(t *testing.T) {
	fault := errors.New("cut short")
	chunker := New(&repeatedWord{word: []byte("t"), count: 1000, end: fault})
	var chunk tasks.Chunk
	var err error
	for err == nil {
		err = chunker.Next(&chunk)
	}
	if last := chunk.First + int64(len(chunk.Entries)) - 1; !errors.Is(err, fault) || len(chunk.Entries) == 0 || last != 1000 {
		t.Errorf("ended with %v at word %d, with %d words in hand", err, last, len(chunk.Entries))
	}
}

func TestWeightCountsLetters(t *testing.T) {
	for word, letters := range map[string]int{
		"a1 a2^-1 t":                  3,
		"a20^1000 t":                  1001,
		"t**-50":                      50,
		"(a1 t)^(-100) (a2 t)^{100}":  400,
		"(a1 t)^7 (a2 t)^6 (a3 t)^5":  36,
		"((a1 t)^10 p)^10":            210,
		"a1^t":                        2,
		"(a1^100 ((t":                 101,
		")) t^":                       1,
		"t^99999999999999999999":      maxWordWeight,
		"(((t^1000)^1000)^1000)^1000": maxWordWeight,
	} {
		if got, want := weight([]byte(word)), min(len(word)+letters, maxWordWeight); got != want {
			t.Errorf("weight(%q) = %d, want %d", word, got, want)
		}
	}
}

// Stored jobs resume only while these figures stay the same.
func TestWhereLargeChunksEnd(t *testing.T) {
	growing := append(slices.Repeat([]int{1}, singleChunks), 1, 1, 2, 3, 4, 6, 9, 14, 21, 31, 47, 70, 105, 158, 237, 355, 533, 799, 1199, 1798, 2697, 4046, 6069)
	for word, full := range map[string]int{
		"t":                           maxChunkWords,
		strings.Repeat("a1 t ", 2000): 420,
		"[p, (a5 t)^100000]":          21,
		"[p, (a5 t)^1000]":            2065,
	} {
		cutter := NewCutter(&repeatedWord{word: []byte(word), count: 40_000, end: io.EOF}, Large)
		for chunk, size := 0, 0; cutter.Next(func(*tasks.Entry) { size++ }) == nil && cutter.Words() < 40_000; chunk, size = chunk+1, 0 {
			want := full
			if chunk < len(growing) {
				want = min(growing[chunk], full)
			}
			if size != want {
				t.Fatalf("%.20s: chunk %d has %d words, want %d", word, chunk, size, want)
			}
		}
		if cutter.Words() != 40_000 {
			t.Errorf("%.20s: the chunks hold %d words", word, cutter.Words())
		}
	}
}
