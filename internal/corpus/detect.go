package corpus

import (
	"bytes"
	"encoding/json"
	"io"
	"path/filepath"
	"strings"
)

// openFormat decodes a file and returns the reader for its format.
func openFormat(file io.Reader, name string, options Options) (format, error) {
	in, err := decode(file, options.Encoding)
	if err != nil {
		return nil, err
	}
	if skipPreamble(in, options.Column); in.peek() == endOfInput {
		if err := in.failure(); err != nil {
			return nil, err
		}
		return nil, errNoWords
	}
	if options.Format == Auto {
		if options.Format, err = detect(in, name, options.Column); err != nil {
			return nil, err
		}
	}
	switch options.Format {
	case CSV:
		reader, err := newCSVReader(in, options.Column)
		if err != nil {
			return nil, err
		}
		return reader, nil
	case JSONL:
		return &jsonReader{jsonScanner: jsonScanner{in: in}, column: options.Column}, nil
	case GAP:
		return &gapReader{in: in}, nil
	default:
		return &textReader{in: in}, nil
	}
}

// skipPreamble consumes the blank lines and comments that start a file.
func skipPreamble(in *scanner, column string) {
	for in.peek() != endOfInput {
		line, ended := in.lineAt(0)
		text := trimSpace(line)
		isBlank := len(text) == 0 && (ended || len(line) < maxLineAhead)
		if !isBlank && !bytes.HasPrefix(text, []byte("#")) {
			return
		}
		if _, isHeader := headerSeparator(line, column); isHeader {
			return
		}
		in.skipLine()
		in.accept('\n')
	}
}

// detect tells the format of a file without consuming any of it. What the
// content shows beyond doubt counts for more than the name.
func detect(in *scanner, name, column string) (Format, error) {
	named := formatOfName(name)
	if startsJSON(in) {
		return JSONL, nil
	}
	// A lone "word" down a text file must not turn the lines above it into titles.
	if h, found := findHeader(in, column); named == CSV || found && (h.separator != '\n' || h.linesBefore == 0) {
		return CSV, nil
	}
	line, _ := in.lineAt(0)
	switch line = trimSpace(line); {
	case bytes.HasPrefix(line, []byte(`"`)) && json.Valid(line):
		return JSONL, nil
	case listPrefix.Match(line):
		return GAP, nil
	case bytes.HasPrefix(line, []byte("[")):
		return listOrWord(in, named)
	case named == JSONL:
		return JSONL, nil
	case column != wordColumn || hasOtherHeader(in):
		return CSV, nil // whose reader says that the column is missing
	}
	return Text, nil
}

func formatOfName(name string) Format {
	name = strings.ToLower(name)
	for _, compression := range []string{".gz", ".zst", ".zstd", ".bz2"} {
		name = strings.TrimSuffix(name, compression)
	}
	switch filepath.Ext(name) {
	case ".csv", ".tsv":
		return CSV
	case ".jsonl", ".ndjson", ".json":
		return JSONL
	case ".g", ".gap":
		return GAP
	}
	return Auto
}

// startsJSON looks for {" or [" or [{", since words too may start with a brace or a bracket.
func startsJSON(in *scanner) bool {
	ahead := lookahead{in: in}
	r := ahead.nextGraphic()
	if r != '[' && r != '{' {
		return false
	}
	if r == '[' {
		r = ahead.nextGraphic()
	}
	if r == '{' {
		r = ahead.nextGraphic()
	}
	return r == '"'
}
