package report

import (
	"fmt"

	"hydraq/tasks"
)

// Renderers returns a maker of functions that append the text of a record, as w
// would print it. Each may run on a goroutine of its own. It returns nil for a
// table, in which a row depends on those before it.
func (w *Writer) Renderers() func() func(dst []byte, r *tasks.Record) []byte {
	if w.options.Format == Table {
		return nil
	}
	return func() func([]byte, *tasks.Record) []byte { return NewWriter(nil, w.options).encoder.appendRecord }
}

// WriteKept is Write for a run of words that the caller has counted and sifted.
// Their records are either in kept, or in text as one of the Renderers made it.
func (w *Writer) WriteKept(tally tasks.Tally, kept *tasks.Chunk, text []byte) error {
	w.tally.Merge(tally)
	if err := w.print(kept); err != nil || len(text) == 0 {
		return err
	}
	if _, err := w.out.Write(text); err != nil {
		return fmt.Errorf("writing records: %w", err)
	}
	return nil
}
