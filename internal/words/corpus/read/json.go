package read

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"

	"hydraq/internal/words/corpus/scan"
	"hydraq/internal/words/entry"
)

// A jsonReader reads objects and strings, one after another or in arrays.
// Unlike encoding/json it counts lines, holds no more than the limit of a
// string, and goes on after a bad line.
type jsonReader struct {
	jsonScanner
	column string
	origin *Origin
	fields fields
	name   scan.Buffer
	opened int64 // the line of the open array's bracket, or 0 outside one
	spread bool  // there has been an array, or a value over several lines
}

func newJSONReader(in *scan.Scanner, options Options) *jsonReader {
	j := &jsonReader{column: options.Column, origin: options.Origin, fields: fields{edition: options.Edition}}
	j.jsonScanner = jsonScanner{in: in, literalBytes: maxWordBytes, waiter: newWaiter(in, options.Pace)}
	if options.Edition == First {
		j.literalBytes = maxLabelBytes
	}
	return j
}

func (j *jsonReader) Step(e *entry.Entry) (found bool, err error) {
	switch next := j.in.SkipSpace(); {
	case next == scan.End && j.opened == 0:
		return false, j.in.Err
	case next == '[' && j.opened == 0 && !j.atStrayWord():
		j.opened, j.spread = j.in.Line, true
		if j.in.PeekAt(1) != '{' {
			j.origin.setToLine(j.in, j.waiter.Pace)
		}
		j.in.Skip(1)
	case next == ']' && j.opened != 0:
		j.opened = 0
		j.in.Skip(1)
		j.in.Accept(';') // GAP's list of strings
	case j.opened != 0:
		return true, j.readElement(e)
	default:
		return true, j.readLine(e)
	}
	return false, nil
}

// atStrayWord reports whether the bracket that comes next is a bad line of a
// conversation, such as [p, a2 t], which then costs only its own record.
func (j *jsonReader) atStrayWord() bool {
	if j.waiter.Idle == nil {
		return false
	}
	line, _ := j.in.LineAt(0)
	first := scan.TrimSpace(line[1:])
	return len(first) > 0 && isLetter(first[0]) && !json.Valid(line)
}

// AtBoundary holds only before a value at the margin. The inner lines of a
// value are indented, so a reader that starts among them finds no false one.
func (j *jsonReader) AtBoundary() bool {
	next := j.in.SkipSpace()
	return j.opened == 0 && (next == scan.End && j.in.Failure() == nil || j.in.AtLineStart() && (next == '{' || next == '"'))
}

func (j *jsonReader) Resync() {
	j.opened = 0
	for j.in.NextLine(); !j.AtBoundary() && j.in.Peek() != scan.End; {
		if j.in.AtLineStart() && j.in.Peek() == '[' {
			return
		}
		j.in.NextLine()
	}
}

func (j *jsonReader) Uncut() bool { return j.spread }

func (*jsonReader) Release() {}

// readElement reads an entry of an array, in which a fault leaves no sure place to go on from.
func (j *jsonReader) readElement(e *entry.Entry) error {
	err := j.readEntry(e)
	if err == nil && j.in.SkipSpace() != ']' && !j.in.Accept(',') {
		err = j.expected("a comma or ]")
	}
	switch {
	case err == nil:
		return nil
	case j.in.Peek() == scan.End:
		return cutShort(j.in, "the array", j.opened)
	}
	return &LineError{Line: j.in.Line, Err: err}
}

// readLine reads an entry outside any array. Bad syntax costs only that entry.
func (j *jsonReader) readLine(e *entry.Entry) error {
	kind := e.Kind
	if !j.spread {
		j.firstLine = j.in.Line
	}
	err := j.readEntry(e)
	if err == nil {
		j.spread = j.spread || j.in.Line > e.Line
		err = j.endLine()
	}
	switch {
	case err == nil:
		return nil
	case j.in.Peek() == scan.End && (j.in.Line == e.Line || j.in.Failure() != nil):
		return cutShort(j.in, "the record", e.Line)
	}
	e.Kind, e.Word, e.Fault = kind, nil, err.Error()
	j.skipBadEntry(e.Line)
	return nil
}

func (j *jsonReader) endLine() error {
	j.in.SkipBlanks('\n')
	j.in.Accept(',')
	j.in.SkipBlanks('\n')
	if next := j.in.Peek(); next != '\n' && next != '{' && next != scan.End {
		return j.expected("the end of the line")
	}
	return nil
}

// skipBadEntry moves to where the entry after a bad one must start.
func (j *jsonReader) skipBadEntry(start int64) {
	if j.in.Line == start {
		j.in.SkipLine()
		return
	}
	if j.in.Peek() == '{' || j.in.Peek() == '"' && j.atMargin {
		return // the line before lacked its end, and this one is whole
	}
	// An object over several lines is indented, up to its closing brace.
	for more := true; more; more = j.in.Accept('\n') && (j.in.Peek() == ' ' || j.in.Peek() == '\t' || j.in.Peek() == '}') {
		j.in.SkipLine()
	}
}

// readEntry returns an error for bad syntax, and sets e.Fault for bad content.
func (j *jsonReader) readEntry(e *entry.Entry) (err error) {
	e.Line, j.atMargin = j.in.Line, false
	j.fields.reset()
	var fault string
	switch j.in.Peek() {
	case '{':
		fault, err = j.readObject()
	case '"', '[':
		j.fields.hasRight = false
		fault, err = j.readWord(&j.fields.word)
	default:
		fault, err = `expected a string, or an object such as {"word": "a1 t"}`, j.readValue(&j.fields.other)
	}
	j.fields.fill(e, func(text []byte) []byte { return text })
	if fault != "" {
		e.Word, e.Fault = nil, fault
	}
	return err
}

// readWord takes a list of integers too, but no other list: the parser would
// read that as a commutator.
func (j *jsonReader) readWord(dst *scan.Buffer) (fault string, err error) {
	isString := j.in.Peek() == '"'
	if err := j.readValue(dst); err != nil || isString {
		return "", err
	}
	if text := dst.Text(); len(text) > 0 && string(text) != "1" && !isIntegerList(text) && !j.isNumberAsSide(text) {
		return "the word must be a string or a list of integers", nil
	}
	return "", nil
}

func (j *jsonReader) isNumberAsSide(text []byte) bool {
	return j.fields.edition >= Second && strings.Contains(j.column, "=") && integerItem().Match(text)
}

func (j *jsonReader) readObject() (fault string, err error) {
	j.in.Skip(1)
	words := 0
	for more := j.skipSpace() != '}'; more; more = j.in.Accept(',') {
		target, err := j.readName()
		switch {
		case err != nil:
		case target == &j.fields.word || target == &j.fields.right:
			if target == &j.fields.word {
				words++
			}
			var own string
			own, err = j.readWord(target)
			fault = cmp.Or(fault, own)
		default:
			err = j.readValue(target)
		}
		if err != nil {
			return "", err
		}
		j.skipSpace()
	}
	switch {
	case !j.in.Accept('}'):
		return "", j.expected("a comma or }")
	case words == 0:
		return fmt.Sprintf("the object has no member %q: name the one that holds the word with --column", j.column), nil
	case words > 1:
		return fmt.Sprintf("the object has %d members named %q", words, j.column), nil
	}
	return fault, nil
}

// readName reads a member up to its value, and returns the emptied buffer for that.
func (j *jsonReader) readName() (*scan.Buffer, error) {
	if j.skipSpace() != '"' {
		return nil, j.expected("a name in double quotes")
	}
	j.name.Reset(maxLabelBytes)
	if err := j.readString(&j.name); err != nil {
		return nil, err
	}
	if j.skipSpace(); !j.in.Accept(':') {
		return nil, j.expected("a colon")
	}
	if j.skipSpace() == '{' && j.atMargin {
		return nil, j.expected("a value")
	}
	target := j.fields.named(j.name.Text(), j.column)
	target.Clear()
	return target, nil
}
