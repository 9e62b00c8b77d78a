package guess

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"

	"hydraq/internal/text/pattern"
	"hydraq/internal/words/corpus/read"
	"hydraq/internal/words/corpus/scan"
)

// A sample is the start of a file, in which formatRules look for evidence. Each
// method reads no further than it must, since a pipe may wait for an answer.
type sample struct {
	read.Options
	in    *scan.Scanner
	named read.Format // what the file's name suggests
}

var (
	// columnName matches a name that no word in plain notation is like.
	columnName  = pattern.Lazy(`^[\pL_ ]*[b-oq-su-z]{2}[\pL_ ]*$`)
	recordStart = pattern.Lazy(`^\w+\s*:=\s*rec\s*\(`)
)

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

func (s *sample) line() []byte {
	line, _ := s.in.LineAt(0)
	return scan.TrimSpace(line)
}

func (s *sample) startsWith(prefix string) bool { return bytes.HasPrefix(s.line(), []byte(prefix)) }

func (s *sample) isTranscript() bool { return s.startsWith(read.Prompt) || read.IsBanner(s.line()) }

func (s *sample) isRewritingSystem() bool {
	if !recordStart().Match(s.line()) {
		return false
	}
	for _, line := range read.FirstLines(s.in) {
		if bytes.Contains(line, []byte("isRWS")) {
			return true
		}
	}
	return false
}

// startsJSON looks for {" or [" or [{", since words too may start with a brace or a bracket.
func (s *sample) startsJSON() bool {
	ahead := lookahead{in: s.in}
	r := ahead.nextGraphic()
	if r != '[' && r != '{' || r == '[' && s.listIsOneWord() {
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

// listIsOneWord reports whether the user has said that the entries of a list are parts of a word.
func (s *sample) listIsOneWord() bool {
	return s.List == read.Equation || s.List == read.Letters || s.List == read.Syllables
}

// hasHeader does not let a lone "word" down a text file turn the lines above it into titles.
func (s *sample) hasHeader() bool {
	h, found := read.FindHeader(s.in, s.Column)
	return found && (h.Separator != '\n' || h.LinesBefore == 0)
}

// hasOtherHeader reports whether the input starts with a row of names and a row
// of as many cells, and so is a table whatever its columns are called.
func (s *sample) hasOtherHeader() bool {
	first, ended := s.in.LineAt(0)
	for _, separator := range []byte(read.Separators) {
		names := read.SplitNames(bytes.TrimRight(first, read.Separators), separator)
		if ended && len(names) > 1 && !bytes.ContainsAny(first, "([^*\\") && slices.ContainsFunc(names, columnName().Match) {
			second, _ := s.in.LineAt(len(first) + 1)
			return len(read.SplitNames(second, separator)) >= len(names)
		}
	}
	return false
}

// assignsList looks for name := [, where the bracket may be in the next line.
func (s *sample) assignsList() bool {
	line := s.line()
	prefix := read.ListPrefix().Find(line)
	rest := scan.TrimSpace(line[len(prefix):])
	return prefix != nil && !read.AssignsOneWord(line, s.Options) && (len(rest) == 0 || rest[0] == '[' || rest[0] == '#' || recordStart().Match(line))
}

// startsWithTietzeRow looks past any lines that are just 1, which may be either.
func (s *sample) startsWithTietzeRow() bool {
	if s.Generators == "" || s.List != "" {
		return false
	}
	for _, line := range read.FirstLines(s.in) {
		line, _, _ = bytes.Cut(line, []byte("#"))
		if line = bytes.Trim(scan.TrimSpace(line), ",;"); len(line) > 0 && string(line) != "1" {
			return read.IsIntegers(line)
		}
	}
	return false
}
