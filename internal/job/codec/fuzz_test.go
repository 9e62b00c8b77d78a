package codec

import (
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"testing"

	"hydraq/core"
	"hydraq/internal/words/entry"
)

// The sections get right checksums, so that the fuzzers reach what is behind them.

func FuzzChunk(f *testing.F) {
	var seed Coder
	entries := []entry.Entry{sampleRows[0].Entry, sampleRows[1].Entry}
	labels := new(EntryWriter).Set(300, entries).labelSection()
	seed.AppendResults(nil, 300, []core.Result{sampleRows[0].Result, sampleRows[1].Result})
	f.Add(labels, entries[0].Word, seed.scratch)
	decode := func(entriesBlob, resultsBlob []byte) (first int64, entries []entry.Entry, results []core.Result, err error) {
		c := new(Coder)
		if first, entries, err = c.DecodeEntries(nil, entriesBlob, true); err == nil {
			results, err = c.DecodeResults(nil, resultsBlob, first, len(entries))
		}
		return first, entries, results, err
	}
	f.Fuzz(func(t *testing.T, labels, words, plainResults []byte) {
		first, entries, results, err := decode(appendSection(appendSection([]byte{entriesTag, blobVersion}, labels), words),
			appendSection([]byte{resultsTag, blobVersion}, plainResults))
		if errors.Is(err, ErrCorrupt) {
			return
		}
		var c Coder
		firstAgain, entriesAgain, resultsAgain, err := decode(new(EntryWriter).Set(first, entries).Append(nil), c.AppendResults(nil, first, results))
		if err != nil || firstAgain != first || fmt.Sprint(entriesAgain) != fmt.Sprint(entries) || !slices.Equal(resultsAgain, results) {
			t.Fatalf("%v and %v came back as %v and %v, %v", entries, results, entriesAgain, resultsAgain, err)
		}
	})
}

func FuzzSheet(f *testing.F) {
	for _, stored := range storedSheets {
		blob, _ := hex.DecodeString(stored)
		sections := openBlob(blob, sheetTag)
		f.Add(sections.section(nil), sections.section(nil))
	}
	f.Fuzz(func(t *testing.T, plainHeader, page []byte) {
		header, rows, _, err := readSheet(appendSection(appendSection([]byte{sheetTag, blobVersion}, plainHeader), page))
		if errors.Is(err, ErrCorrupt) || slices.ContainsFunc(rows, func(r row) bool { return r.passed > 1000 }) {
			return
		}
		for i := range rows {
			if header.Detail == Labels {
				rows[i].Word = nil
			}
		}
		if _, again, _, err := readSheet(writeSheet(header, rows, 0)); err != nil || describe(again) != describe(rows) {
			t.Fatalf("%s came back as %s, %v", describe(rows), describe(again), err)
		}
	})
}
