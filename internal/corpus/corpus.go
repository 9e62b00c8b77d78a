// Package corpus reads files of words as a stream of entries.
//
// Every file takes the same path: it is decompressed, decoded to UTF-8 with \n
// line ends, and handed to the reader of its format. What is wrong with one
// word becomes the Fault of its entry. What leaves the rest of a file in doubt
// is an error, and the word at that place is not yielded.
package corpus

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"sync"

	"golang.org/x/term"

	"hydraq/internal/printable"
	"hydraq/tasks"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// wordsName is the file name of the words that were given one by one.
const wordsName = "-e"

var (
	errNoWords   = errors.New("the file holds no words")
	errEmpty     = errors.New("the file is empty")
	errDirectory = errors.New("this is a directory: name the files in it")
)

// Sources names the parts of a corpus, which are read in this order.
type Sources struct {
	Paths []string
	Words []string
	Stdin io.Reader // what the path [Stdin] reads
}

// A format reads the entries of one file. next sets Line, ID, Word and Fault in
// an entry that holds the defaults, and Kind if the file gives one.
type format interface {
	next(e *tasks.Entry) error
}

// A Reader yields the entries of a corpus. It holds one word and one open file at a time.
type Reader struct {
	sources Sources // those not yet begun
	options Options
	several bool

	name    string // of the source in hand
	format  format // nil between sources
	entries int64  // read from the source in hand

	mu   sync.Mutex
	file *os.File
}

// Open returns a reader of sources. It first looks at the start of every regular
// file, so that one that is missing or of the wrong sort is noticed before any work.
func Open(sources Sources, options Options) (*Reader, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	for _, path := range sources.Paths {
		if err := probe(path, options); err != nil {
			return nil, inFile(path, err)
		}
	}
	several := len(sources.Paths)+min(len(sources.Words), 1) > 1
	return &Reader{sources: sources, options: options.withDefaults(), several: several}, nil
}

func probe(path string, options Options) error {
	if path == Stdin {
		return nil
	}
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return err
	case info.IsDir():
		return errDirectory
	case !info.Mode().IsRegular():
		return nil // a pipe can be read only once
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	// /dev/stdin may share its offset with the next opening, so leave that be.
	_, err = openFormat(io.NewSectionReader(file, 0, info.Size()), path, options.withDefaults())
	return err
}

// Next overwrites e with the next entry, or returns io.EOF after the last.
// e.Word is valid until the next call.
func (r *Reader) Next(e *tasks.Entry) error {
	for {
		if r.format == nil {
			if err := r.begin(); err != nil {
				return err
			}
		}
		*e = tasks.Entry{Kind: r.options.Kind}
		if r.several {
			e.File = r.name
		}
		switch err := r.format.next(e); {
		case err == nil:
			r.entries++
			return nil
		case !errors.Is(err, io.EOF):
			return inFile(r.name, err)
		case r.entries == 0:
			return inFile(r.name, errNoWords)
		}
		r.format = nil
		r.Close()
	}
}

// begin moves to the next source, or returns io.EOF.
func (r *Reader) begin() error {
	r.entries = 0
	switch {
	case len(r.sources.Paths) > 0:
		r.name, r.sources.Paths = r.sources.Paths[0], r.sources.Paths[1:]
		return inFile(r.name, r.beginFile())
	case len(r.sources.Words) > 0:
		r.name, r.format, r.sources.Words = wordsName, &givenWords{words: r.sources.Words}, nil
		return nil
	}
	return io.EOF
}

func (r *Reader) beginFile() (err error) {
	in := r.sources.Stdin
	if r.name != Stdin {
		file, err := os.Open(r.name)
		if err != nil {
			return err
		}
		r.mu.Lock()
		in, r.file = file, file
		r.mu.Unlock()
	}
	if file, ok := in.(*os.File); ok && r.name == Stdin && r.options.Format == Auto && term.IsTerminal(int(file.Fd())) {
		// Looking ahead would hold back the answer to a line that was just typed.
		r.format = &textReader{in: newScanner(&normalizer{in: newScanner(in)})}
		return nil
	}
	r.format, err = openFormat(in, r.name, r.options)
	return err
}

// Close closes the file in hand. It may be called while Next is blocked.
func (r *Reader) Close() {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.file != nil {
		_ = r.file.Close() // it was only read
		r.file = nil
	}
}

// inFile puts the name of a source before err.
func inFile(name string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if name == Stdin {
		name = "standard input"
	}
	return fmt.Errorf("%s: %w", printable.Line(name), err)
}

// givenWords yields words that came one by one, as if each were on a line.
type givenWords struct {
	words []string
	done  int
}

func (g *givenWords) next(e *tasks.Entry) error {
	if g.done == len(g.words) {
		return io.EOF
	}
	setWord(e, []byte(strings.ReplaceAll(g.words[g.done], "\\\n", "")))
	g.done++
	e.Line = int64(g.done)
	return nil
}
