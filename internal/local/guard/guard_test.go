package guard

import (
	"context"
	"errors"
	"runtime"
	"strconv"
	"testing"
	"testing/synctest"

	"hydraq/core"
	"hydraq/internal/words/entry"
	"hydraq/internal/words/gen"
)

// A numberedSolver gives its number as every word's value, and panics at "boom".
type numberedSolver int

func (n numberedSolver) Decide(_ context.Context, _ core.Kind, text []byte) (core.Result, error) {
	if string(text) == "boom" {
		panic("index out of range")
	}
	return core.Result{Verdict: core.Won, Value: strconv.Itoa(int(n))}, nil
}

func TestPanicCostsOneWordAndItsSolver(t *testing.T) {
	var made numberedSolver
	d := Around(func() (Solver, error) {
		made++
		return made, nil
	})
	for _, step := range []struct {
		entry entry.Entry
		want  core.Result
	}{
		{entry.Entry{}, core.Result{Verdict: core.Won, Value: "1"}},
		{entry.Entry{}, core.Result{Verdict: core.Won, Value: "1"}},
		{entry.Entry{Word: []byte("boom")}, core.Result{Verdict: core.Error, Reason: "internal error, please report this word: index out of range"}},
		{entry.Entry{}, core.Result{Verdict: core.Won, Value: "2"}},
		{entry.Entry{Word: []byte("boom"), Fault: "too long"}, core.Result{Verdict: core.Error, Reason: "too long"}},
	} {
		var got core.Result
		if err := d.Entry(t.Context(), &step.entry, &got); err != nil || got != step.want {
			t.Errorf("%+v: got %+v, %v; want %+v", step.entry, got, err, step.want)
		}
	}
}

func TestEntryWithNoKindIsAWord(t *testing.T) {
	var got core.Result
	if err := New(core.Options{}).Entry(t.Context(), &entry.Entry{Word: []byte("[p, a2 t]")}, &got); err != nil || got.Verdict != core.Trivial {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestLettersGiveTheResultOfTheirText(t *testing.T) {
	for _, options := range []core.Options{
		{}, {Rank: 1}, {MaxLetters: 2}, {Verify: true}, {Capitals: "inverse"}, {Generators: "a1=a2,a2=t"}, {Generators: "t,a2,a1"},
	} {
		d := New(options)
		for _, kind := range []core.Kind{core.KindWord, core.KindMember, core.KindAckermann, core.KindPsi, core.KindBattle} {
			plan, err := gen.ParsePlan("--shape all -k 2 --length 4 --kind " + string(kind))
			if err != nil {
				t.Fatal(err)
			}
			words, err := plan.Open(gen.Mark{})
			if err != nil {
				t.Fatal(err)
			}
			for range plan.Words() {
				w, _ := words.Next()
				text := words.AppendText(nil, w)
				var got, want core.Result
				err := d.Letters(t.Context(), kind, w, &got)
				wantErr := d.Entry(t.Context(), &entry.Entry{Kind: kind, Word: text}, &want)
				if err != nil || wantErr != nil || got != want {
					t.Fatalf("%+v, %s %s: got %+v, %v; want %+v, %v", options, kind, text, got, err, want, wantErr)
				}
			}
		}
	}
}

func TestNoResultAfterTheContextEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, e := range []entry.Entry{{Word: []byte("t")}, {Fault: "too long"}} {
		var got core.Result
		if err := New(core.Options{}).Entry(ctx, &e, &got); !errors.Is(err, context.Canceled) {
			t.Errorf("%+v: got %+v, %v", e, got, err)
		}
	}
}

func TestMemoryOfAHugeWordIsGivenBack(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		huge := make([]byte, 4*trimThreshold)
		held := heldBytes()
		runtime.KeepAlive(huge)
		ctx, cancel := context.WithTimeout(t.Context(), trimInterval*3/2)
		defer cancel()
		if TrimMemory(ctx); heldBytes() > held-3*trimThreshold {
			t.Errorf("held %d bytes, and %d afterwards", held, heldBytes())
		}
	})
}
