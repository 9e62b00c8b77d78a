// Package guess holds every guess that is made about a corpus.
package guess

import (
	"bytes"
	"encoding/json"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"hydraq/internal/corpus/read"
	"hydraq/internal/corpus/scan"
)

// Format tells the format of a file without consuming any of it. What the
// content shows beyond doubt counts for more than the name.
func Format(in *scan.Scanner, name, column string) (read.Format, error) {
	named := formatOfName(name)
	if startsJSON(in) {
		return read.JSONL, nil
	}
	// A lone "word" down a text file must not turn the lines above it into titles.
	if h, found := read.FindHeader(in, column); named == read.CSV || found && (h.Separator != '\n' || h.LinesBefore == 0) {
		return read.CSV, nil
	}
	line, _ := in.LineAt(0)
	switch line = scan.TrimSpace(line); {
	case bytes.HasPrefix(line, []byte(`"`)) && json.Valid(line):
		return read.JSONL, nil
	case read.ListPrefix.Match(line):
		return read.GAP, nil
	case bytes.HasPrefix(line, []byte("[")):
		return listOrWord(in, named)
	case named == read.JSONL:
		return read.JSONL, nil
	case column != read.WordColumn || hasOtherHeader(in):
		return read.CSV, nil // whose reader says that the column is missing
	}
	return read.Text, nil
}

func formatOfName(name string) read.Format {
	name = strings.ToLower(name)
	for _, compression := range []string{".gz", ".zst", ".zstd", ".bz2"} {
		name = strings.TrimSuffix(name, compression)
	}
	switch filepath.Ext(name) {
	case ".csv", ".tsv":
		return read.CSV
	case ".jsonl", ".ndjson", ".json":
		return read.JSONL
	case ".g", ".gap":
		return read.GAP
	}
	return read.Auto
}

// startsJSON looks for {" or [" or [{", since words too may start with a brace or a bracket.
func startsJSON(in *scan.Scanner) bool {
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

// columnName matches a name that no word in plain notation is like.
var columnName = regexp.MustCompile(`^[\pL_ ]*[b-oq-su-z]{2}[\pL_ ]*$`)

// hasOtherHeader reports whether the input starts with a row of names and a row
// of as many cells, and so is a table whatever its columns are called.
func hasOtherHeader(in *scan.Scanner) bool {
	first, ended := in.LineAt(0)
	for _, separator := range []byte(read.Separators) {
		names := read.SplitNames(bytes.TrimRight(first, read.Separators), separator)
		if ended && len(names) > 1 && !bytes.ContainsAny(first, "([^*\\") && slices.ContainsFunc(names, columnName.Match) {
			second, _ := in.LineAt(len(first) + 1)
			return len(read.SplitNames(second, separator)) >= len(names)
		}
	}
	return false
}
