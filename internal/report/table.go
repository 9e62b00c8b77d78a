package report

import (
	"bytes"
	"strconv"
	"unicode/utf8"

	"github.com/rivo/uniseg"

	"hydraq/core"
	"hydraq/internal/printable"
	"hydraq/tasks"
)

const (
	gap          = 2  // spaces between columns
	maxCellWidth = 32 // a wider cell pushes its own row to the right, and no other
	maxWordRunes = 60
	runesAfter   = 15 // kept in view after the place of a fault
	ellipsis     = "…"
)

// The columns before the word, in order.
const (
	columnN = iota
	columnFile
	columnLine
	columnID
	columnKind
	columnVerdict
	columnValue
	columnVerified
	columnCount
)

var columns = [columnCount]struct {
	title    string
	minWidth int
}{
	{"N", 6}, {"FILE", 12}, {"LINE", 6}, {"ID", 8}, {"KIND", 9}, {"VERDICT", 10}, {"VALUE", 8}, {"VERIFIED", 8},
}

// A tableEncoder prints for people. It cannot look ahead, so a column appears,
// under a new header, with the first record that has something to put in it.
type tableEncoder struct {
	Options
	widths [columnCount]int // 0 for a column that has not appeared
}

func (*tableEncoder) appendHeader(dst []byte) []byte { return dst }

func (e *tableEncoder) appendRecord(dst []byte, r *tasks.Record) []byte {
	cells := e.cells(r)
	if first := e.widths[columnN] == 0; e.makeRoom(&cells, r) {
		if !first {
			dst = append(dst, '\n')
		}
		dst = e.appendTitles(dst)
	}
	start := len(dst)
	dst = e.appendCells(dst, &cells)
	if !e.Brief {
		before, after := excerpt(r.Word, r.Column)
		dst = append(dst, before...)
		caret := uniseg.StringWidth(string(dst[start:]))
		dst = append(dst, after...)
		if r.Column > 0 {
			dst = append(appendSpaces(endLine(dst), caret), '^')
		}
	}
	if r.Reason != "" {
		dst = append(appendSpaces(endLine(dst), e.widths[columnN]+gap), printable.Line(r.Reason)...)
	}
	return endLine(dst)
}

func (e *tableEncoder) cells(r *tasks.Record) [columnCount]string {
	cells := [columnCount]string{
		columnN:       strconv.FormatInt(r.N, 10),
		columnFile:    printable.Line(r.File),
		columnLine:    strconv.FormatInt(r.Line, 10),
		columnID:      printable.Line(r.ID),
		columnKind:    printable.Line(string(r.Kind)),
		columnVerdict: string(r.Verdict),
		columnValue:   r.Value,
	}
	if e.showsVerified(r) {
		cells[columnVerified] = "no"
		if r.Verified {
			cells[columnVerified] = "yes"
		}
	}
	return cells
}

// makeRoom adds and widens columns for a record, and reports whether it added any.
func (e *tableEncoder) makeRoom(cells *[columnCount]string, r *tasks.Record) (added bool) {
	for i, cell := range cells {
		wanted := cell != "" || i == columnValue && r.Kind != core.KindWord || i == columnVerified && e.Verify
		if i == columnKind {
			wanted = r.Kind != core.KindWord
		}
		if wanted && e.widths[i] == 0 {
			e.widths[i], added = columns[i].minWidth, true
		}
		if width := uniseg.StringWidth(cell); e.widths[i] > 0 && width <= maxCellWidth {
			e.widths[i] = max(e.widths[i], width)
		}
	}
	return added
}

func (e *tableEncoder) appendTitles(dst []byte) []byte {
	var titles [columnCount]string
	for i, column := range columns {
		titles[i] = column.title
	}
	if dst = e.appendCells(dst, &titles); !e.Brief {
		dst = append(dst, "WORD"...)
	}
	return endLine(dst)
}

func (e *tableEncoder) appendCells(dst []byte, cells *[columnCount]string) []byte {
	for i, cell := range cells {
		if e.widths[i] > 0 {
			dst = appendSpaces(append(dst, cell...), max(e.widths[i]-uniseg.StringWidth(cell), 0)+gap)
		}
	}
	return dst
}

func appendSpaces(dst []byte, n int) []byte {
	for range n {
		dst = append(dst, ' ')
	}
	return dst
}

func endLine(dst []byte) []byte { return append(bytes.TrimRight(dst, " "), '\n') }

// excerpt returns as much of word as fits a row, made printable, and split before
// the given column, which it keeps in view.
func excerpt(word []byte, column int) (before, after []byte) {
	place := max(column-1, 0)
	skipped := max(place+runesAfter-maxWordRunes, 0)
	if skipped > 0 {
		_, word = cutRunes(word, skipped)
		before = []byte(ellipsis)
	}
	shown, hidden := cutRunes(word, maxWordRunes)
	head, tail := cutRunes(shown, place-skipped)
	before, after = printable.AppendWord(before, head), printable.AppendWord(nil, tail)
	if len(hidden) > 0 {
		after = append(after, ellipsis...)
	}
	return before, after
}

func cutRunes(text []byte, n int) (head, tail []byte) {
	for tail = text; n > 0 && len(tail) > 0; n-- {
		_, size := utf8.DecodeRune(tail)
		tail = tail[size:]
	}
	return text[:len(text)-len(tail)], tail
}
