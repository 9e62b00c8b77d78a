package tasks

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"hydraq/core"
	"hydraq/internal/words/chunkbuf"
)

func sampleChunk() *Chunk {
	c := new(Chunk)
	c.Reset(300)
	c.Add(&Entry{File: "a.txt", Line: 7, Kind: core.KindMember, Word: []byte("t^-2 a3 a1"), ID: "w17"})
	c.Add(&Entry{File: "a.txt", Line: 9, Kind: core.KindMember, Word: []byte("a0")})
	c.Add(&Entry{File: "b.csv", Line: 2, Kind: core.KindWord, Fault: "empty"})
	c.Results = []core.Result{
		{Verdict: core.Nonmember, Value: "-11", Verified: true},
		{Verdict: core.Error, Reason: "no a0", Column: 1},
		{Verdict: core.Error, Reason: "empty"},
	}
	return c
}

func describe(c *Chunk) (records []string) {
	for r := range c.Records() {
		records = append(records, fmt.Sprintf("%d %q %d %q %q %q %q %#v", r.N, r.File, r.Line, r.ID, r.Kind, r.Word, r.Fault, r.Result))
	}
	return records
}

func decode(c *Chunk, entries, results []byte) error {
	if err := c.DecodeEntries(entries); err != nil {
		return err
	}
	return c.DecodeResults(results)
}

func TestChunkSurvivesStorage(t *testing.T) {
	var got Chunk // reused, as workers do
	rapid.Check(t, func(t *rapid.T) {
		var want Chunk
		want.Reset(rapid.Int64Min(1).Draw(t, "first"))
		text := rapid.OneOf(rapid.Just(""), rapid.Just("same"), rapid.String())
		for range rapid.IntRange(0, 30).Draw(t, "count") {
			want.Add(&Entry{
				File: text.Draw(t, "file"), Line: rapid.Int64Min(1).Draw(t, "line"), ID: text.Draw(t, "id"),
				Kind: core.Kind(text.Draw(t, "kind")), Word: []byte(text.Draw(t, "word")), Fault: text.Draw(t, "fault"),
			})
			want.Results = append(want.Results, core.Result{
				Verdict: rapid.SampledFrom(core.Verdicts()).Draw(t, "verdict"), Value: text.Draw(t, "value"),
				Expression: text.Draw(t, "expression"), Size: text.Draw(t, "size"),
				Reason: text.Draw(t, "reason"), Column: rapid.IntMin(0).Draw(t, "column"), Verified: rapid.Bool().Draw(t, "verified"),
			})
		}
		if err := decode(&got, want.AppendEntries([]byte("x"))[1:], want.AppendResults(nil)); err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(describe(&got), describe(&want)) || got.Digest() != want.Digest() {
			t.Fatalf("got %q, want %q", describe(&got), describe(&want))
		}
	})
}

// Jobs outlive the program that stored them, so these bytes must always decode.
func TestVersion1StaysReadable(t *testing.T) {
	const (
		entries = "4501302eb4ac0203070e0a05612e747874066d656d626572037731370004020b0d0005622e63737604776f726405656d707479554740550e0c2c745e2d32206133206131613064503d07"
		results = "52011c1a64ac02030309032d31310906056e6f20613001090205656d707479132e8a52"
		digest  = 0xbe606a0e2f386d6d
	)
	entriesBlob, _ := hex.DecodeString(entries)
	resultsBlob, _ := hex.DecodeString(results)
	var got Chunk
	if err := decode(&got, entriesBlob, resultsBlob); err != nil {
		t.Fatal(err)
	}
	if want := describe(sampleChunk()); !slices.Equal(describe(&got), want) {
		t.Errorf("got %q, want %q", describe(&got), want)
	}
	if got.Digest() != digest {
		t.Errorf("digest %#x, want %#x", got.Digest(), uint64(digest))
	}
}

func TestDecodeLabelsLeavesOutOnlyTheWords(t *testing.T) {
	want := sampleChunk()
	var got Chunk
	if err := errors.Join(got.DecodeLabels(want.AppendEntries(nil)), got.DecodeResults(want.AppendResults(nil))); err != nil {
		t.Fatal(err)
	}
	for i := range want.Entries {
		want.Entries[i].Word = nil
	}
	if !slices.Equal(describe(&got), describe(want)) {
		t.Errorf("got %q, want %q", describe(&got), describe(want))
	}
}

func damaged(blob []byte) (blobs [][]byte) {
	for i := range blob {
		blobs = append(blobs, blob[:i])
		for bit := range 8 {
			flipped := bytes.Clone(blob)
			flipped[i] ^= 1 << bit
			blobs = append(blobs, flipped)
		}
	}
	return append(blobs, append(bytes.Clone(blob), 0))
}

func TestDamageIsAnError(t *testing.T) {
	entries, results := sampleChunk().AppendEntries(nil), sampleChunk().AppendResults(nil)
	refused := func(entries, results []byte) {
		t.Helper()
		c := sampleChunk()
		if err := decode(c, entries, results); !errors.Is(err, ErrCorrupt) || len(describe(c)) > 0 {
			t.Errorf("%x and %x gave %q, %v", entries, results, describe(c), err)
		}
	}
	for _, blob := range damaged(entries) {
		refused(blob, results)
	}
	for _, blob := range damaged(results) {
		refused(entries, blob)
	}
	refused(results, entries)

	later, shorter := sampleChunk(), sampleChunk()
	later.First++
	shorter.Results = shorter.Results[:2]
	refused(entries, later.AppendResults(nil))
	refused(entries, shorter.AppendResults(nil))
}

func TestChunkBuiltFromItsFieldsSurvivesStorage(t *testing.T) {
	sample := sampleChunk()
	want := &Chunk{First: sample.First, Entries: slices.Clone(sample.Entries), Results: sample.Results}
	var got Chunk
	if err := decode(&got, want.AppendEntries(nil), want.AppendResults(nil)); err != nil || !slices.Equal(describe(&got), describe(sample)) {
		t.Errorf("got %q, %v", describe(&got), err)
	}
	if want.Digest() != sample.Digest() || want.Size() != 12 {
		t.Errorf("digest %#x, size %d", want.Digest(), want.Size())
	}
}

func TestRecordsFollowNumbers(t *testing.T) {
	c := sampleChunk()
	c.Numbers = []int64{300, 310, 999}
	var got []int64
	for record := range c.Records() {
		got = append(got, record.N)
	}
	if !slices.Equal(got, []int64{300, 310, 999}) {
		t.Errorf("numbered %v", got)
	}
}

func TestDigestSeesWhereWordsEnd(t *testing.T) {
	var a, b Chunk
	a.Add(&Entry{Word: []byte("a1")})
	a.Add(&Entry{Word: []byte("tt")})
	b.Add(&Entry{Word: []byte("a1t")})
	b.Add(&Entry{Word: []byte("t")})
	if a.Digest() == b.Digest() {
		t.Error("different chunks have one digest")
	}
}

func TestResetDropsAHugeWord(t *testing.T) {
	var c Chunk
	c.Add(&Entry{Word: make([]byte, 2*chunkbuf.MaxKeptBytes)})
	if c.Reset(1); cap(c.words) > 0 || c.Entries[:1][0].Word != nil {
		t.Error("the chunk still holds the word")
	}
}

func TestTally(t *testing.T) {
	var tally Tally
	tally.Add(sampleChunk().Results)
	var more Tally
	more.Add([]core.Result{{Verdict: core.Nonmember}, {Verdict: core.Won}, {Verdict: core.Mismatch}, {Verdict: core.Undecided}})
	tally.Merge(more)
	got := fmt.Sprint(tally.Counts, tally.Total(), tally.Unanswered(), tally.Verified, tally.Unverified())
	if want := "map[error:2 mismatch:1 nonmember:2 undecided:1 won:1] 7 4 1 2"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDigestReusesItsMemory(t *testing.T) {
	chunk := sampleChunk()
	if allocations := testing.AllocsPerRun(10, func() { chunk.Digest() }); allocations > 0 {
		t.Errorf("each digest allocates %v times", allocations)
	}
}
