package guess

import (
	"slices"

	"hydraq/internal/corpus/read"
	"hydraq/internal/entry"
)

// Notes says how files were read.
type Notes struct{ formats []read.Format }

// Merge adds the notes on what comes later in the corpus: another file, or the
// range of the file name that starts after linesBefore lines.
func (n *Notes) Merge(later Notes, name string, linesBefore int64) {
	_, _ = name, linesBefore
	for _, format := range later.formats {
		if !slices.Contains(n.formats, format) {
			n.formats = append(n.formats, format)
		}
	}
}

// Lines returns what there is to tell the user, each line without its end.
func (n Notes) Lines() (lines []string) {
	for _, format := range n.formats {
		lines = append(lines, "read as "+string(format))
	}
	return lines
}

// An Observer takes notes on the entries of one file.
type Observer struct{ format read.Format }

// NewObserver returns an observer of a file that is read with the given options.
func NewObserver(_ string, options read.Options) *Observer { return &Observer{options.Format} }

// Observe takes note of an entry.
func (o *Observer) Observe(*entry.Entry) {}

// Notes returns the notes so far.
func (o *Observer) Notes() Notes { return Notes{[]read.Format{o.format}} }

// Warnings returns the lines that point to another reading.
func (n Notes) Warnings() []string { return nil }
