package corpus

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

var (
	stringStops   = newByteSet("\n\"\\")
	compoundStops = newByteSet("\n\"[]{}")
	literalStops  = newByteSet("\n\t ,]}")
)

// A jsonScanner reads single JSON values.
type jsonScanner struct {
	in      *scanner
	literal textBuffer
	// atMargin reports that skipSpace last stopped at the very start of a line,
	// where a new record starts and the inner lines of an indented one do not.
	atMargin bool
}

func (j *jsonScanner) skipSpace() int {
	j.in.skipBlanks('\n')
	for j.atMargin = false; j.in.accept('\n'); j.in.skipBlanks('\n') {
		j.atMargin = j.in.peek() == '{' || j.in.peek() == '"'
	}
	return j.in.peek()
}

func (j *jsonScanner) expected(what string) error {
	switch found, _ := j.in.runeAt(0); found {
	case '\n', endOfInput:
		return fmt.Errorf("bad JSON: found the end of the line, expected %s", what)
	default:
		return fmt.Errorf("bad JSON: found %q, expected %s", found, what)
	}
}

// readValue writes to dst the content of a string, nothing for null, and any
// other value as it stands.
func (j *jsonScanner) readValue(dst *textBuffer) error {
	switch j.in.peek() {
	case '"':
		return j.readString(dst)
	case '[', '{':
		return j.readCompound(dst)
	}
	j.literal.reset(maxLabelBytes)
	j.in.copyUntil(literalStops, &j.literal)
	switch text := j.literal.text(); {
	case len(text) == 0:
		return j.expected("a value")
	case string(text) == "null" || string(text) == "NaN": // pandas' missing value
	case isDigits(text) || json.Valid(text):
		dst.write(text)
	default:
		return fmt.Errorf("bad JSON: found %.20q, expected a value; text needs double quotes", text)
	}
	return nil
}

func isDigits(text []byte) bool {
	return !bytes.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

func isIntegerList(text []byte) bool {
	return string(bytes.Map(func(r rune) rune {
		if inIntegerList(r) {
			return -1
		}
		return r
	}, text)) == "[]"
}

// readCompound copies an array or an object, of which it checks only the nesting.
func (j *jsonScanner) readCompound(dst *textBuffer) error {
	for depth := 0; ; {
		stop := j.in.copyUntil(compoundStops, dst)
		switch stop {
		case endOfInput:
			return j.expected("a closing bracket")
		case '\n':
			// Inner lines are indented, so this is the next record.
			if j.in.accept('\n'); j.in.peek() == '{' {
				return j.expected("a closing bracket")
			}
			j.in.skipBlanks('\n')
			dst.writeByte(' ')
		case '"':
			dst.writeByte('"')
			if err := j.readString(dst); err != nil {
				return err
			}
			dst.writeByte('"')
		default:
			j.in.skip(1)
			dst.writeByte(byte(stop))
			if depth += bracketStep(rune(stop)); depth == 0 {
				return nil
			}
		}
	}
}

func (j *jsonScanner) readString(dst *textBuffer) error {
	j.in.skip(1)
	for {
		if j.in.copyUntil(stringStops, dst) != '\\' {
			if !j.in.accept('"') {
				return j.expected("a closing quote")
			}
			return nil
		}
		if j.in.acceptJoin() {
			continue // GAP wraps long strings too
		}
		r, ok := j.readEscape()
		if !ok {
			return j.expected(`an escape after \; write \\ for a backslash`)
		}
		var encoded [utf8.UTFMax]byte
		dst.write(utf8.AppendRune(encoded[:0], r))
	}
}

func (j *jsonScanner) readEscape() (r rune, ok bool) {
	const written, meant = `"\/bfnrt`, "\"\\/\b\f\n\r\t"
	if r, ok = j.unicodeEscape(); ok {
		j.in.skip(unicodeEscapeBytes)
		if low, ok := j.unicodeEscape(); ok && utf16.DecodeRune(r, low) != utf8.RuneError {
			j.in.skip(unicodeEscapeBytes)
			r = utf16.DecodeRune(r, low)
		}
		return r, true
	}
	j.in.skip(1)
	i := strings.IndexByte(written, byte(j.in.peek()))
	if i < 0 {
		return 0, false
	}
	j.in.skip(1)
	return rune(meant[i]), true
}

const unicodeEscapeBytes = len(`\u0000`)

// unicodeEscape returns the value of the \uXXXX that comes next, without consuming it.
func (j *jsonScanner) unicodeEscape() (r rune, ok bool) {
	if j.in.peek() != '\\' || j.in.peekAt(1) != 'u' || j.in.peekAt(unicodeEscapeBytes-1) == endOfInput {
		return 0, false
	}
	value, err := strconv.ParseUint(string(j.in.rest[2:unicodeEscapeBytes]), 16, 16)
	return rune(value), err == nil
}
