package corpus

import (
	"fmt"

	"hydraq/tasks"
)

// A jsonReader reads objects and strings, one after another or in arrays.
// Unlike encoding/json it counts lines, holds no more than the limit of a
// string, and goes on after a bad line.
type jsonReader struct {
	jsonScanner
	column string
	fields fields
	name   textBuffer
	opened int64 // the line of the open array's bracket, or 0 outside one
}

func (j *jsonReader) next(e *tasks.Entry) error {
	for {
		switch next := j.in.skipSpace(); {
		case next == endOfInput && j.opened == 0:
			return j.in.err
		case next == '[' && j.opened == 0:
			j.opened = j.in.line
			j.in.skip(1)
		case next == ']' && j.opened != 0:
			j.opened = 0
			j.in.skip(1)
			j.in.accept(';') // GAP's list of strings
		case j.opened != 0:
			return j.readElement(e)
		default:
			return j.readLine(e)
		}
	}
}

// readElement reads an entry of an array, in which a fault leaves no sure place to go on from.
func (j *jsonReader) readElement(e *tasks.Entry) error {
	err := j.readEntry(e)
	if err == nil && j.in.skipSpace() != ']' && !j.in.accept(',') {
		err = j.expected("a comma or ]")
	}
	switch {
	case err == nil:
		return nil
	case j.in.peek() == endOfInput:
		return cutShort(j.in, "the array", j.opened)
	}
	return fmt.Errorf("line %d: %w", j.in.line, err)
}

// readLine reads an entry outside any array. Bad syntax costs only that entry.
func (j *jsonReader) readLine(e *tasks.Entry) error {
	kind := e.Kind
	err := j.readEntry(e)
	if err == nil {
		err = j.endLine()
	}
	switch {
	case err == nil:
		return nil
	case j.in.peek() == endOfInput && (j.in.line == e.Line || j.in.failure() != nil):
		return cutShort(j.in, "the record", e.Line)
	}
	e.Kind, e.Word, e.Fault = kind, nil, err.Error()
	j.skipBadEntry(e.Line)
	return nil
}

func (j *jsonReader) endLine() error {
	j.in.skipBlanks('\n')
	j.in.accept(',')
	j.in.skipBlanks('\n')
	if next := j.in.peek(); next != '\n' && next != '{' && next != endOfInput {
		return j.expected("the end of the line")
	}
	return nil
}

// skipBadEntry moves to where the entry after a bad one must start.
func (j *jsonReader) skipBadEntry(start int64) {
	if j.in.line == start {
		j.in.skipLine()
		return
	}
	if j.in.peek() == '{' || j.in.peek() == '"' && j.atMargin {
		return // the line before lacked its end, and this one is whole
	}
	// An object over several lines is indented, up to its closing brace.
	for more := true; more; more = j.in.accept('\n') && (j.in.peek() == ' ' || j.in.peek() == '\t' || j.in.peek() == '}') {
		j.in.skipLine()
	}
}

// readEntry returns an error for bad syntax, and sets e.Fault for bad content.
func (j *jsonReader) readEntry(e *tasks.Entry) (err error) {
	e.Line = j.in.line
	j.fields.reset()
	var fault string
	switch j.in.peek() {
	case '{':
		fault, err = j.readObject()
	case '"', '[':
		fault, err = j.readWord()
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
func (j *jsonReader) readWord() (fault string, err error) {
	isString := j.in.peek() == '"'
	if err := j.readValue(&j.fields.word); err != nil || isString {
		return "", err
	}
	if text := j.fields.word.text(); len(text) > 0 && string(text) != "1" && !isIntegerList(text) {
		return "the word must be a string or a list of integers", nil
	}
	return "", nil
}

func (j *jsonReader) readObject() (fault string, err error) {
	j.in.skip(1)
	words := 0
	for more := j.skipSpace() != '}'; more; more = j.in.accept(',') {
		target, err := j.readName()
		switch {
		case err != nil:
		case target == &j.fields.word:
			words++
			fault, err = j.readWord()
		default:
			err = j.readValue(target)
		}
		if err != nil {
			return "", err
		}
		j.skipSpace()
	}
	switch {
	case !j.in.accept('}'):
		return "", j.expected("a comma or }")
	case words == 0:
		return fmt.Sprintf("the object has no member %q: name the one that holds the word with --column", j.column), nil
	case words > 1:
		return fmt.Sprintf("the object has %d members named %q", words, j.column), nil
	}
	return fault, nil
}

// readName reads a member up to its value, and returns the emptied buffer for that.
func (j *jsonReader) readName() (*textBuffer, error) {
	if j.skipSpace() != '"' {
		return nil, j.expected("a name in double quotes")
	}
	j.name.reset(maxLabelBytes)
	if err := j.readString(&j.name); err != nil {
		return nil, err
	}
	if j.skipSpace(); !j.in.accept(':') {
		return nil, j.expected("a colon")
	}
	if j.skipSpace() == '{' && j.atMargin {
		return nil, j.expected("a value")
	}
	target := j.fields.named(j.name.text(), j.column)
	target.reset(target.limit)
	return target, nil
}
