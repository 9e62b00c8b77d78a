package read

import (
	"bytes"
	"errors"

	"hydraq/internal/words/corpus/scan"
	"hydraq/internal/words/entry"
)

// A textReader reads one word a line. A word goes on in the next line only where
// the break shows, and [textReader.endLine] lists the ways in which it can.
type textReader struct {
	in      *scan.Scanner
	options Options
	ahead   lineFinder
	marks   markFinder

	word    scan.Buffer
	record  record
	refused bool // the word in hand was too long, and its end is still to come
	loose   bool // a reader that started within this record might join the next line to it
	uncut   bool
}

// A record is what is known of the lines that are being joined.
type record struct {
	first   int64 // its first line
	inLine  bool  // part of the current line has been read
	joined  bool  // it has more than one line
	unseen  bool  // that line is too long for beginLine
	isTeX   bool
	formula mathMode // that is open
	depth   int      // of the round and square brackets that are open
	spread  bool     // a line was joined only because a bracket was open
	breaks  int64    // the line ends that the word has kept, in a display
	fault   string
}

const (
	faultSpaceOrJoin = `a line ends in a backslash and a space, which may be TeX's space after a word or join the next line: ` +
		"use --input tex for two words, or --input text for one"
	faultOpenDisplay = "the display is not closed, so its words may be cut short"
	faultClipped     = "the terminal has cut this line at its limit: use a file or a pipe, or put the terminal in raw mode"
)

var errAnsweredEarly = errors.New("this line goes on with the word before it, but came so late that the piece before had been " +
	"taken for a whole word: disregard that record, and save the words to a file first")

func newTextReader(in *scan.Scanner, options Options) *textReader {
	return &textReader{word: scan.Buffer{Borrows: true}, in: in, options: options, ahead: lineFinder{newWaiter(in, options.Pace)}}
}

func (t *textReader) Step(e *entry.Entry) (found bool, err error) {
	if t.refused {
		ended, err := t.readPiece()
		t.refused = !ended
		return false, err
	}
	if len(t.in.Ahead(1)) == 0 {
		return false, t.in.Err
	}
	if t.word.Size() > 0 {
		t.word.Reset(maxWordBytes) // lets go of a long word's memory
	}
	e.Line = t.in.Line
	if e.Word = t.simpleLine(); e.Word != nil {
		t.record.spread, t.record.joined, t.loose, t.ahead.gaveUp = false, false, false, false
		return true, nil
	}
	err = t.readRecord(e)
	return len(e.Word) > 0 || e.Fault != "", err
}

func (t *textReader) AtBoundary() bool { return !t.refused && !t.loose }

func (t *textReader) Uncut() bool { return t.uncut }

func (t *textReader) Release() { t.word.Release() }

// Resync skips the part of a line that the input starts with. One that is long
// is read, since its end may join it to a line that matters.
func (t *textReader) Resync() {
	if line, _ := t.in.LineAt(0); len(line) < Window/2 {
		t.in.NextLine()
	}
}

// The bytes with which a line can start or end, and surely not be joined to its neighbour.
var (
	simpleStarts = scan.NewByteSet(asciiLetters + "[-")
	simpleEnds   = scan.NewByteSet(digits + ")]}>tpTP")
	// A final t or p after one of these is a letter, and not the end of a TeX command.
	beforeLetter = scan.NewByteSet(digits + ")]} *tpTP\n")
)

// simpleLine consumes and returns the next line, without copying it, if it is a
// word as it stands and the start of the line after it is in hand. Nearly all are.
// It is a short cut for readRecord, which would give the same.
func (t *textReader) simpleLine() []byte {
	rest := t.in.Rest
	end := bytes.IndexByte(rest, '\n')
	if end <= 0 || end+1 == len(rest) || !simpleStarts[rest[0]] || !simpleStarts[rest[end+1]] ||
		!simpleEnds[rest[end-1]] || end > 1 && isLetter(rest[end-1]) && !beforeLetter[rest[end-2]] {
		return nil
	}
	line := rest[:end]
	if t.marks.mayBeIn(t.in, end) && (bytes.IndexByte(line, '#') >= 0 || bracketBalance(line) > 0) || t.options.Format == TeX || end == t.options.Pace.ClippedAt {
		return nil
	}
	t.in.SkipThroughLineEnd(end)
	return line
}

// readRecord reads a line and those that are joined to it, which may hold no word.
func (t *textReader) readRecord(e *entry.Entry) (err error) {
	t.word.Reset(maxWordBytes)
	if t.ahead.gaveUp && t.ahead.continues(nextLine{text: t.nextLine()}) {
		return &LineError{Line: e.Line, Err: errAnsweredEarly}
	}
	line := t.nextLine()
	if bytes.HasPrefix(line, []byte(scan.InfoMark)) {
		t.in.SkipComment()
		t.in.Accept('\n')
		return nil
	}
	t.record = record{first: e.Line, isTeX: startsTeX(line) || t.options.Format == TeX}
	start, opensDollars := t.in.Offset(), string(line) == "$$"
	for ended := false; !ended && !t.refused; {
		if ended, err = t.readPiece(); err != nil {
			return err
		}
		// The line may never end, so refuse it first and skip it later.
		t.refused = !ended && t.word.Size() > maxWordBytes+scan.TailBytes
	}
	// From inside these, a reader cannot tell where they started.
	t.uncut = t.uncut || opensDollars || t.record.breaks > 0 && t.in.Offset()-start > Window/2

	switch e.Word = trimWord(t.word.Text()); {
	case t.word.TooLong():
		e.Fault = faultTooLong
	case t.record.fault != "":
		e.Word, e.Fault = nil, t.record.fault
	case t.record.breaks > 0 && !hasRows(e.Word):
		e.Word = bytes.Join(bytes.FieldsFunc(e.Word, func(r rune) bool { return r == '\n' }), []byte(" "))
	}
	return nil
}

// nextLine returns the line to come, trimmed. It is valid until the next read.
func (t *textReader) nextLine() []byte {
	line, _ := t.in.LineAt(0)
	return scan.TrimSpace(line)
}

// readPiece adds to the word what is in hand of the current line, and reports
// whether that ends the record.
func (t *textReader) readPiece() (ended bool, err error) {
	r := &t.record
	if !r.inLine {
		t.beginLine()
	}
	piece := t.in.Ahead(1)
	if end := bytes.IndexByte(piece, '\n'); end >= 0 {
		piece = piece[:end]
	}
	piece, hasComment := cutComment(piece, r.isTeX)
	t.word.Add(piece)
	if t.in.Skip(len(piece)); hasComment {
		t.in.SkipLine()
	}
	switch t.in.Peek() {
	case '\n':
		t.in.Accept('\n')
	case scan.End:
		if err := t.in.Failure(); err != nil {
			return false, err
		}
	default:
		return false, nil
	}
	r.inLine = false
	joined, err := t.endLine()
	r.joined = r.joined || joined
	return !joined, err
}

// beginLine notes what the line opens and closes. One that is too long to see
// whole is taken to open nothing.
func (t *textReader) beginLine() {
	r := &t.record
	r.inLine = true
	line, _ := t.in.LineAt(0)
	if r.unseen = len(line) == scan.MaxLineAhead; r.unseen {
		return
	}
	if limit := t.options.Pace.ClippedAt; limit > 0 && len(line) == limit {
		r.fault = faultClipped
	}
	line, _ = cutComment(line, r.isTeX)
	if r.depth = max(r.depth+bracketBalance(line), 0); r.isTeX {
		r.formula = r.formula.after(line)
	}
}

// endLine reports whether the record goes on after the line that was just read,
// and if so moves to where it does.
func (t *textReader) endLine() (joined bool, err error) {
	if joined, err := t.joinAtBackslash(); joined || err != nil {
		return joined, err
	}
	tail := bytes.TrimRightFunc(t.word.Tail, scan.IsSpace)
	if len(tail) == 0 {
		return false, nil
	}
	r := &t.record
	if r.unseen && bytes.HasSuffix(tail, []byte(r.formula.closer)) {
		r.formula = mathMode{}
	}
	if r.formula.isDisplay() {
		return t.joinInDisplay(tail), nil
	}

	end := r.ending(tail)
	next := t.ahead.next(0, end)
	if next.text == nil {
		t.loose = false
		return false, nil
	}
	// These are read first, since looking further ahead may spoil next.text.
	mayContinue, isDisplay := mayContinueList(tail, next), formulaAt(next.text).isDisplay()
	switch {
	case endsInOperator(tail), breaksToken(tail, next, &t.options):
	case t.ahead.continues(next):
		t.ahead.expectMore()
	case isOpenList(t.word.Head(), tail) && next.offset == 0 && next.indented: // as GAP and numpy wrap integers
	case end == unfinished, t.closesSoon():
		r.spread = r.spread || r.formula.closer == ""
	default:
		t.loose = mayContinue
		return false, nil
	}
	r.isTeX, t.word.Tail = r.isTeX || isDisplay, tail
	t.word.AddByte(' ')
	for range next.linesBefore {
		t.in.NextLine()
	}
	t.in.SkipBlanks('\n')
	return true, nil
}

// ending judges the line of the record that ends in tail.
func (r *record) ending(tail []byte) ending {
	const wrappedBytes = 60 // a shorter line had room for more
	switch {
	case endsInOperator(tail), r.depth > 0 && bytes.HasSuffix(tail, []byte(",")):
		return unfinished
	case len(tail) > wrappedBytes && bytes.Contains(tail[len(tail)-wrappedBytes:], []byte(" * ")):
		return full
	case r.depth > 0 || r.formula.closer != "":
		return unclosed
	}
	return whole
}

// joinAtBackslash removes a backslash from the end of the line, and reports
// whether it joins the next. It does, even inside a token, unless it is TeX's space.
func (t *textReader) joinAtBackslash() (joined bool, err error) {
	size := t.word.Size()
	if !t.word.DropJoin() {
		return false, nil
	}
	r, before := &t.record, scan.TrimSpace(t.word.Tail)
	if t.options.Format == TeX || r.isTeX && r.formula.closer == "" && endsFormula(bytes.TrimRight(before, `\ `)) {
		for t.word.DropJoin() {
			continue
		}
		return false, nil
	}
	if hasSpace := size > t.word.Size()+1; hasSpace && !t.options.Joins && r.formula.closer == "" && !endsInOperator(before) {
		if mayStartWord(t.nextLine()) {
			r.fault = faultSpaceOrJoin
		} else if t.in.Peek() == scan.End && r.fault != "" {
			return false, nil
		}
	}
	if t.in.Peek() == scan.End {
		return false, cutShort(t.in, "the word", r.first)
	}
	return true, nil
}

// joinInDisplay goes on to the end of a display, and keeps its line ends, by
// which its rows are numbered.
func (t *textReader) joinInDisplay(tail []byte) (joined bool) {
	r := &t.record
	if next, _ := t.in.LineAt(0); t.in.Peek() == scan.End || r.formula.isReopenedBy(next) {
		r.fault, t.loose = faultOpenDisplay, false
		return false
	}
	for t.word.Tail = tail; r.first+r.breaks < t.in.Line; r.breaks++ {
		t.word.AddByte('\n')
	}
	t.in.SkipBlanks('\n')
	return true
}

// closesSoon reports whether an open bracket or inline formula ends within the
// next lines. If not, it is a slip that costs only its own line.
func (t *textReader) closesSoon() bool {
	depth, formula := t.record.depth, t.record.formula
	if depth == 0 && formula.closer == "" {
		return false
	}
	for line := range t.ahead.paragraph() {
		if formula.isReopenedBy(line) {
			break
		}
		line, _ = cutComment(line, t.record.isTeX)
		if formula.closer != "" {
			if formula.after(line) != formula {
				return true
			}
		} else if depth += bracketBalance(line); depth <= 0 {
			return true
		}
	}
	return false
}
