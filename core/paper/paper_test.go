package paper_test

import (
	"context"
	"errors"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"hydraq/core"
	"hydraq/core/paper"
	"hydraq/core/word"
)

// decide returns a verdict and a value as the vectors spell them.
func decide(ctx context.Context, kind core.Kind, w word.Word) (core.Verdict, string, error) {
	return decideWith(ctx, paper.Solver{}, kind, w)
}

func decideWith(ctx context.Context, s paper.Solver, kind core.Kind, w word.Word) (core.Verdict, string, error) {
	switch kind {
	case core.KindWord:
		trivial, err := s.Trivial(ctx, w)
		return map[bool]core.Verdict{true: core.Trivial, false: core.Nontrivial}[trivial], "-", err
	case core.KindMember:
		n, inCoset, err := s.Member(ctx, w)
		return map[bool]core.Verdict{true: core.Member, false: core.Nonmember}[inCoset && n.Sign == 0], show(n, inCoset, nil), err
	case core.KindBattle:
		n, err := s.Battle(ctx, w)
		return core.Won, show(n, true, nil), err
	}
	solve := s.Psi
	if kind == core.KindAckermann {
		solve = s.Ackermann
	}
	n, valid, err := solve(ctx, w)
	if !valid {
		return core.Invalid, "-", err
	}
	return []core.Verdict{core.Negative, core.Zero, core.Positive}[n.Sign+1], show(n, true, nil), err
}

func parse(t testing.TB, kind core.Kind, text string) word.Word {
	t.Helper()
	parser, err := word.NewParser(word.Syntax{})
	if err != nil {
		t.Fatal(err)
	}
	alphabet := map[core.Kind]word.Alphabet{
		core.KindWord: word.Gamma, core.KindMember: word.G, core.KindBattle: word.Hydra,
		core.KindAckermann: word.Ackermann, core.KindPsi: word.Psi,
	}[kind]
	w, err := parser.Parse(alphabet, []byte(text))
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return w
}

// A vector is a word with its verdict, and with its value if that is given.
type vector struct {
	kind    core.Kind
	verdict core.Verdict
	value   string
	text    string
}

func readVectors(t testing.TB) (vectors []vector) {
	t.Helper()
	for _, name := range []string{"examples", "ackermann", "psi", "member", "word"} {
		data, err := os.ReadFile("../../testdata/vectors/" + name + ".tsv")
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(data)) {
			cells := strings.Split(strings.TrimSpace(line), "\t")
			v := vector{core.Kind(name), core.Verdict(cells[0]), "", cells[len(cells)-1]}
			if name == "examples" {
				v.kind, v.verdict, v.value = core.Kind(cells[0]), core.Verdict(cells[1]), cells[2]
			}
			vectors = append(vectors, v)
		}
	}
	return vectors
}

func TestVectors(t *testing.T) {
	vectors, refused := readVectors(t), 0
	for _, v := range vectors {
		switch verdict, value, err := decide(t.Context(), v.kind, parse(t, v.kind, v.text)); {
		case errors.Is(err, paper.ErrTooLarge) && v.value == "":
			refused++
		case err != nil || verdict != v.verdict || v.value != "" && value != v.value:
			t.Errorf("%+v: got %s, %s, %v", v, verdict, value, err)
		}
	}
	t.Logf("%d of %d vectors are too large", refused, len(vectors))
	if len(vectors) < 6000 || refused > len(vectors)/50 {
		t.Error("fewer than 98% are decided")
	}
}

// BenchmarkVectors reports the share of the vectors decided within a second each.
func BenchmarkVectors(b *testing.B) {
	vectors := readVectors(b)
	var decided int
	var slowest time.Duration
	for b.Loop() {
		for _, v := range vectors {
			w, start := parse(b, v.kind, v.text), time.Now()
			_, _, err := decide(b.Context(), v.kind, w)
			took := time.Since(start)
			if slowest = max(slowest, took); err == nil && took < time.Second {
				decided++
			}
		}
	}
	b.ReportMetric(100*float64(decided)/float64(b.N*len(vectors)), "%-within-1s")
	b.ReportMetric(slowest.Seconds(), "slowest-s")
}

// Each word keeps a different loop busy.
var longWords = []struct {
	kind core.Kind
	text string
}{
	{core.KindAckermann, "A0^100000"},
	{core.KindAckermann, "A100^-1 (A1 A0)^3000 A100"},
	{core.KindPsi, "psi100^-1000 psi100^1000"},
	{core.KindBattle, "a3^100000"},
	{core.KindMember, "(a5 a5^-1)^300 t^20"},
	{core.KindMember, "a20^2000 a2 t a1 a2^-1 a20^-2000"},
	{core.KindMember, "(a4 t)^-40"},
	{core.KindMember, "a2^-60 a3^-1 a4^-1 a5^-1 a6^-1 a7^-1 a8^-1 a9^-1 a10^-1 a11^-1 a12^-1 a13^-1 a14^-1 a15^-1 a16^-1 a17^-1 a18^-1"},
	{core.KindWord, "(p a2 t)^300 p^-300"},
}

// A countdown is a context that ends once it has been asked often enough.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

// A routine that is stopped says "no", which must never pass for an answer.
func TestACancelledContextGivesItsErrorAtEveryStage(t *testing.T) {
	for _, long := range longWords {
		w := parse(t, long.kind, long.text)
		const plenty = 1 << 30
		whole := &countdown{t.Context(), plenty}
		if _, _, err := decide(whole, long.kind, w); err != nil {
			t.Fatalf("%s: %v", long.text, err)
		}
		polls := plenty - whole.left
		if polls < 20 {
			t.Errorf("%s: the context was asked only %d times", long.text, polls)
		}
		for _, left := range []int{0, 1, polls / 3, polls / 2, polls - 2, polls - 1} {
			ctx := &countdown{t.Context(), left}
			solver := paper.Solver{Trace: func(int, string, func() string) {
				if ctx.left < 0 {
					t.Fatalf("%s: the trace goes on after the end", long.text)
				}
			}}
			if _, _, err := decideWith(ctx, solver, long.kind, w); !errors.Is(err, context.Canceled) {
				t.Errorf("%s, stopped at %d of %d: got %v", long.text, left, polls, err)
			}
		}
	}
}

func TestLargeWordsAreRefusedInBoundedMemory(t *testing.T) {
	for _, test := range []struct {
		kind       core.Kind
		text, want string
	}{
		{core.KindMember, "(a5 t)^250", "the normal form"},
		{core.KindMember, "a100 t^1000000", "the normal form"},
		{core.KindMember, "a100 t^-1000000", "the normal form"},
		{core.KindWord, "[p, (a5 t)^100000]", "the normal form"},
		{core.KindMember, "a3^4000000", "a function word"},
		{core.KindAckermann, "A3^2000000", "a function word"},
		{core.KindBattle, "a2^10000000", "a function word"},
	} {
		w := parse(t, test.kind, test.text)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, _, err := decide(t.Context(), test.kind, w)
		runtime.ReadMemStats(&after)
		if !errors.Is(err, paper.ErrTooLarge) || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: got %v, want %q", test.text, err, test.want)
		}
		if allocated := (after.TotalAlloc - before.TotalAlloc) >> 20; allocated > 100 {
			t.Errorf("%s: allocated %d MiB", test.text, allocated)
		}
	}
}

func TestOverlongGroupWordsAreRefused(t *testing.T) {
	w := make(word.Word, 1<<24+1)
	for _, kind := range []core.Kind{core.KindWord, core.KindMember} {
		if _, _, err := decide(t.Context(), kind, w); !errors.Is(err, paper.ErrTooLarge) {
			t.Errorf("%s: got %v", kind, err)
		}
	}
}

func TestStrayLettersAreErrors(t *testing.T) {
	for kind, x := range map[core.Kind]word.Letter{
		core.KindWord: word.P + 2, core.KindMember: word.P, core.KindAckermann: word.P,
		core.KindPsi: word.Gen(0), core.KindBattle: word.Gen(2).Inverse(),
	} {
		if _, _, err := decide(t.Context(), kind, word.Word{word.Gen(1), x, word.Gen(1)}); err == nil || !strings.Contains(err.Error(), "letter 2") {
			t.Errorf("%s: got %v", kind, err)
		}
	}
}

func TestTraceNamesEveryRoutineInShortLines(t *testing.T) {
	seen := map[string]bool{}
	for i, v := range readVectors(t) {
		if v.value == "" && i%25 != 0 {
			continue
		}
		previous := -1
		solver := paper.Solver{Trace: func(depth int, routine string, detail func() string) {
			name, _, _ := strings.Cut(routine, "_")
			seen[name] = true
			if depth < 0 || depth > previous+1 || len(v.text) < 200 && len(detail()) > 300 {
				t.Fatalf("%s: depth %d after %d: %s %s", v.text, depth, previous, routine, detail())
			}
			previous = depth
		}}
		if verdict, _, err := decideWith(t.Context(), solver, v.kind, parse(t, v.kind, v.text)); err == nil && verdict != v.verdict {
			t.Errorf("%s: got %s with a trace", v.text, verdict)
		}
	}
	routines := strings.Fields("Ackermann Psi Battle Britton Member NormalForm Push Piece Front Back Prefix")
	for name := range strings.FieldsSeq("Bounds Positive BasePinch OneToZero Pinch CutRank FinalPinch Reduce") {
		routines = append(routines, name, name+"II")
	}
	for _, name := range routines {
		if !seen[name] {
			t.Errorf("%s is never traced", name)
		}
	}
}
