//go:build linux

package bench

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"hydraq/core"
	"hydraq/internal/gen"
)

var lengths = []int{1e2, 1e3, 1e4, 1e5, 1e6, 1e7}

// A family has words of every length.
type family struct {
	name  string
	kind  core.Kind
	words func(b *testing.B, length, count int) [][]byte
}

func generated(kind core.Kind, shape gen.Shape, k int) family {
	return family{fmt.Sprintf("%s, k = %d", shape, k), kind, func(b *testing.B, length, count int) (texts [][]byte) {
		g, err := gen.New(gen.Config{Kind: kind, Shape: shape, Rank: k, Length: length, Seed: 1})
		if err != nil {
			b.Fatal(err)
		}
		for range count {
			sample, _ := g.Next()
			texts = append(texts, g.Alphabet().Append(nil, sample.Word))
		}
		return texts
	}}
}

var failingPinch = family{"failing pinch", core.KindWord, func(_ *testing.B, length, count int) [][]byte {
	n := (length - 2) / 13
	return slices.Repeat([][]byte{fmt.Appendf(nil, "a3 (t a2^-1)^%d a1 (a3^-1 t a3 a2 t^-1)^%d", 4*n, n)}, count)
}}

// timer returns a measurement of the seconds that one of the texts takes to
// parse and decide. It is 0 if any is undecided.
func timer(b *testing.B, kind core.Kind, texts [][]byte, engine core.Engine) func() float64 {
	decider, err := core.NewDecider(core.Options{Engine: engine, TimeLimit: 10 * time.Second})
	if err != nil {
		b.Fatal(err)
	}
	return func() float64 {
		start := time.Now()
		for _, text := range texts {
			result, err := decider.Decide(b.Context(), kind, text)
			if result.Verdict == core.Undecided && engine == core.EnginePaper {
				return 0
			}
			if err != nil || !result.Verdict.Decided() {
				b.Fatalf("%.60s: %+v, %v", text, result, err)
			}
		}
		return time.Since(start).Seconds() / float64(len(texts))
	}
}

// fastSeconds returns the time for a word of each length. Short words come in
// numbers, all different, so that the processor cannot learn their branches.
func fastSeconds(b *testing.B, f family) []float64 {
	var timers []func() float64
	for _, length := range lengths {
		timers = append(timers, timer(b, f.kind, f.words(b, length, max(1, 2e6/length)), core.EngineFast))
	}
	return medians(5, timers...)
}

func BenchmarkLength(b *testing.B) {
	twoCores(b)
	var families []family
	for _, k := range []int{3, 5, 20} {
		families = append(families,
			generated(core.KindWord, gen.Random, k), generated(core.KindMember, gen.Member, k),
			generated(core.KindWord, gen.Trivial, k), generated(core.KindWord, gen.Hydra, k))
	}
	for _, f := range append(families, generated(core.KindWord, gen.Nested, 5), failingPinch) {
		seconds, worst := fastSeconds(b, f), 0.0
		var perLetter []string
		for i, length := range lengths {
			perLetter = append(perLetter, fmt.Sprintf("%.1f", seconds[i]/float64(length)*1e9))
			if i > 0 {
				worst = max(worst, seconds[i]/seconds[i-1])
			}
		}
		report(b, "worst 10× step, "+f.name, worst, atMost(13), strings.Join(perLetter, " ")+" ns a letter")
	}
}

func BenchmarkEngines(b *testing.B) {
	twoCores(b)
	members := generated(core.KindMember, gen.Member, 5)
	texts := members.words(b, 1000, 300)
	seconds := medians(3, timer(b, members.kind, texts, core.EnginePaper), timer(b, members.kind, texts, core.EngineFast))
	report(b, "paper's engine / fast, 1,000 letters", seconds[0]/seconds[1], atLeast(100),
		fmt.Sprintf("%.0f and %.1f µs a word", seconds[0]*1e6, seconds[1]*1e6))
}
