package read

import (
	"bytes"
	"fmt"

	"hydraq/internal/text/pattern"
	"hydraq/internal/text/spreadsheet"
	"hydraq/internal/words/corpus/scan"
	"hydraq/internal/words/entry"
)

const maxColumns = 1 << 16

var (
	quotedStops = scan.NewByteSet("\n\"")
	// failedFormula matches what a spreadsheet in any language leaves in place
	// of a value, such as #REF! or #N/A.
	failedFormula = pattern.Lazy(`^#[¡¿]?\p{Lu}[\p{Lu}\d/_.]*[!?]?([,;\t]|$)`)
)

// A csvReader reads the rows under a header. Unlike encoding/csv it holds no
// more than the limit of a cell, and a bad row costs only itself.
type csvReader struct {
	in        *scan.Scanner
	column    string
	separator byte // \n if the table has one column
	stops     *scan.ByteSet
	targets   []*scan.Buffer // where each column goes
	fields    fields

	fullRows, shortRows bool // whether there have been any
	doubtfulJoin        bool // the last row was joined at what may be TeX's space
}

// A row describes the row that was read last.
type row struct {
	cells    int
	filled   int // the number of cells up to the last that is not empty
	comment  bool
	badQuote bool
	ended    bool // by a line end, not by the end of the input
}

func newCSVReader(in *scan.Scanner, options Options) (*csvReader, error) {
	column := options.Column
	header, found := FindHeader(in, column)
	if !found {
		return nil, missingColumn(in, column)
	}
	for range header.LinesBefore {
		in.NextLine()
	}
	c := &csvReader{in: in, column: column, separator: header.Separator, fields: fields{edition: options.Edition}}
	c.stops = scan.NewByteSet(string([]byte{'\n', c.separator}))
	return c, c.readHeader()
}

func (c *csvReader) readHeader() error {
	line := c.in.Line
	var name scan.Buffer
	seen := make(map[*scan.Buffer]bool)
	for more := true; more; more = c.acceptSeparator() {
		name.Reset(maxLabelBytes)
		if _, err := c.readCell(&name); err != nil {
			return err
		}
		target := c.fields.named(name.Text(), c.column)
		if seen[target] && target != &c.fields.other {
			return fmt.Errorf("line %d: two columns are named %q: rename one", line, name.Text())
		}
		seen[target] = true
		if c.targets = append(c.targets, target); len(c.targets) > maxColumns {
			return fmt.Errorf("line %d: the header has more than %d columns", line, maxColumns)
		}
	}
	if !seen[&c.fields.word] || c.fields.hasRight && !seen[&c.fields.right] {
		return fmt.Errorf("line %d: the header has no column %q: check its quotes, or name the column with --column", line, c.column)
	}
	c.in.Accept('\n')
	return nil
}

func (c *csvReader) Step(e *entry.Entry) (found bool, err error) { return true, c.next(e) }

func (c *csvReader) next(e *entry.Entry) error {
	for c.in.Peek() != scan.End {
		e.Line = c.in.Line
		r, err := c.readRow()
		if err != nil {
			return err
		}
		if r.filled == 0 || r.comment || c.repeatsHeader() {
			continue
		}
		short := r.cells < len(c.targets)
		if short && !r.ended && c.fullRows && !c.shortRows {
			return cutShort(c.in, "the row", e.Line)
		}
		c.fullRows, c.shortRows = c.fullRows || !short, c.shortRows || short
		c.fields.fill(e, spreadsheet.Unguard)
		if fault := c.fault(r, e.Line); fault != "" {
			e.Word, e.Fault = nil, fault
		}
		return nil
	}
	return c.in.Err
}

// repeatsHeader reports whether the row is the header of a second file, joined to the first.
func (c *csvReader) repeatsHeader() bool {
	// A column named like a word, such as "t", cannot be told from its cells.
	return bytes.EqualFold(c.fields.word.Text(), []byte(WordColumn))
}

func (c *csvReader) fault(r row, line int64) string {
	switch {
	case r.badQuote && c.in.Line > line+1:
		return fmt.Sprintf("a stray quote runs this row on to line %d: double each quote inside a cell", c.in.Line-1)
	case r.badQuote:
		return "text follows the closing quote of a cell: double each quote inside a cell"
	case c.doubtfulJoin:
		return "a line ends in a backslash and a space, which may be TeX's space after a word or join the next line: " +
			"remove both for two words, or the space for one"
	case r.filled > len(c.targets):
		return fmt.Sprintf("the row has %d cells and the header %d: put a cell that holds %q in double quotes",
			r.filled, len(c.targets), c.separator)
	}
	return ""
}

func (c *csvReader) readRow() (r row, err error) {
	c.fields.reset()
	c.doubtfulJoin = false
	hash := c.atCommentMark()
	if hash && c.targets[0] == &c.fields.word {
		c.in.SkipLine()
	}
	for more := true; more; more = c.acceptSeparator() {
		target := &c.fields.other
		if target.Reset(0); r.cells < len(c.targets) {
			target = c.targets[r.cells]
		}
		wellQuoted, err := c.readCell(target)
		if err != nil {
			return r, err
		}
		if r.cells++; target.Size() > 0 {
			r.filled = r.cells
		}
		r.badQuote = r.badQuote || !wellQuoted
	}
	r.comment = hash && r.cells == 1 // with more cells, it is an id such as #1
	if r.ended = c.in.Accept('\n'); !r.ended {
		return r, c.in.Failure()
	}
	return r, nil
}

func (c *csvReader) atCommentMark() bool {
	if c.in.Peek() != '#' {
		return false
	}
	line, _ := c.in.LineAt(0)
	return !failedFormula().Match(scan.TrimSpace(line))
}

// acceptJoin consumes a line end after a backslash in the word, where GAP has
// wrapped it. In any other cell a backslash is the user's text.
func (c *csvReader) acceptJoin(cell *scan.Buffer) bool {
	size := cell.Size()
	if cell != &c.fields.word && cell != &c.fields.right || c.in.Peek() != '\n' || !cell.DropJoin() {
		return false
	}
	c.in.Accept('\n')
	if hasSpace := size > cell.Size()+1; hasSpace && !endsInOperator(scan.TrimSpace(cell.Tail)) {
		next, _ := c.in.LineAt(0)
		c.doubtfulJoin = c.doubtfulJoin || mayStartWord(next)
	}
	return true
}

func (c *csvReader) acceptSeparator() bool { return c.separator != '\n' && c.in.Accept(c.separator) }

// readCell reads up to the next separator or line end, and reports whether
// nothing stood between a closing quote and that.
func (c *csvReader) readCell(dst *scan.Buffer) (wellQuoted bool, err error) {
	line := c.in.Line
	c.in.SkipBlanks(rune(c.separator))
	if !c.in.Accept('"') {
		for c.in.CopyUntil(c.stops, dst); c.acceptJoin(dst); c.in.CopyUntil(c.stops, dst) {
			if c.in.Peek() == scan.End {
				return false, cutShort(c.in, "the word", line)
			}
		}
		dst.Tail = bytes.TrimRightFunc(dst.Tail, scan.IsSpace)
		return true, nil
	}
	for {
		stop := c.in.CopyUntil(quotedStops, dst)
		if stop == scan.End {
			return false, cutShort(c.in, "the quoted cell", line)
		}
		if c.acceptJoin(dst) {
			continue
		}
		if c.in.Accept(byte(stop)); stop == '"' && !c.in.Accept('"') {
			break
		}
		dst.AddByte(byte(stop))
	}
	c.in.SkipBlanks(rune(c.separator))
	size := dst.Size()
	c.in.CopyUntil(c.stops, dst)
	return dst.Size() == size, nil
}
