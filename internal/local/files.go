package local

import (
	"errors"
	"fmt"
	"io"
	"os"
	"sync"

	"hydraq/internal/text/printable"
	"hydraq/internal/words/corpus"
	"hydraq/tasks"
)

// spanBytes is a millisecond or two of work. The text and its records then stay
// in a core's cache, and finding where the span begins and ends costs little.
const spanBytes = 256 << 10

// Files is the input of the sources of a corpus.Reader. It gives the same entries,
// errors and notes, but every core reads its own spans of a large plain file.
type Files struct {
	Input
	spanBytes  int64
	sources    []*source
	totalBytes int64 // 0 unless every source has a size

	// These cover the chunks that are joined. Only one part at a time uses them.
	words int64
	notes corpus.Notes
}

// NewFiles returns the input of a reader that has not begun. The caller closes it.
func NewFiles(words *corpus.Reader) *Files { return newFiles(words, spanBytes) }

func newFiles(words *corpus.Reader, spanBytes int64) *Files {
	f, sized := &Files{spanBytes: spanBytes}, true
	const minSpans = 8 // for less, surveying the file is not worth it
	for _, reader := range words.Split(minSpans * spanBytes) {
		size, ok := reader.Size()
		s := &source{files: f, reader: reader, size: size, bytesBefore: f.totalBytes}
		s.name, s.label = reader.Name()
		if !ok {
			reader.Converse()
			s.feed = newFeed(reader, &f.words)
			f.feeds = append(f.feeds, s.feed)
		}
		if s.name != "" && size >= minSpans*spanBytes {
			f.parts = append(f.parts, survey{s})
		}
		f.sources, f.parts = append(f.sources, s), append(f.parts, stream(s.finish))
		f.totalBytes, sized = f.totalBytes+size, sized && ok
	}
	if !sized {
		f.totalBytes = 0
	}
	return f
}

// Notes returns the notes on the corpus, once a run has read it all.
func (f *Files) Notes() corpus.Notes { return f.notes }

// Close closes what is open. It may be called while a stream is blocked.
func (f *Files) Close() {
	for _, s := range f.sources {
		s.reader.Close()
		s.close()
	}
}

// A source is one file, several small ones, or the words of the command line. A large
// file is read by spans for as long as they agree, and from there on in order.
type source struct {
	files             *Files
	reader            *corpus.Reader
	feed              *feed // nil for a regular file, which never pauses
	name, label       string
	size, bytesBefore int64

	mu     sync.Mutex
	closed bool
	file   *os.File // for the spans
	layout corpus.Layout

	// What the spans that are joined have read, from the start of the file.
	end, lines, entries int64
	notes               corpus.Notes
	broken              bool // a span failed, or did not begin where the last ended
}

// open reports whether the source can be read by spans. Any fault is left for its reader to tell.
func (s *source) open() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return false
	}
	var err error
	if s.file, err = os.Open(s.name); err == nil {
		s.layout, _, err = corpus.Survey(s.file, s.size, s.name, s.reader.Options())
	}
	return err == nil && s.layout.Cuttable()
}

func (s *source) close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed = true; s.file != nil {
		_ = s.file.Close() // it was only read
	}
}

// finish fills a chunk with the next entries that the spans have not given.
func (s *source) finish(c *chunk) error {
	f := s.files
	if s.close(); s.entries > 0 && !s.broken {
		f.notes.Merge(s.notes, s.name, 0)
		return io.EOF
	}
	for skipped := new(tasks.Entry); s.entries > 0; s.entries-- {
		if err := s.reader.Next(skipped); errors.Is(err, io.EOF) {
			return fmt.Errorf("%s: the file changed while it was read", printable.Line(s.name))
		} else if err != nil {
			return err
		}
	}
	var err error
	if s.feed != nil {
		err = s.feed.take(c)
	} else {
		err = fill(c, s.reader, &f.words)
	}
	if errors.Is(err, io.EOF) {
		f.notes.Merge(s.reader.Notes(), s.name, 0)
	}
	return err
}

// progress returns the place of a byte on the scale of [Outcome.Progress].
func (s *source) progress(offset int64) float64 {
	if s.files.totalBytes == 0 {
		return 0
	}
	return float64(s.bytesBefore+offset) / float64(s.files.totalBytes)
}

// A survey is the part that becomes the spans of a source, if it can be cut.
type survey struct{ *source }

func (s survey) split() (front, rest part) { return s, nil }

func (survey) sequential() bool { return true }

func (s survey) load(*chunk) (rest part, err error) {
	if !s.open() {
		return nil, nil
	}
	return byteSpan{s.source, 0, s.size}, nil
}

// A byteSpan is the records that start in [from, to).
type byteSpan struct {
	*source
	from, to int64
}

func (r byteSpan) split() (front, rest part) {
	r.from = min(max(r.from, r.end), r.to) // a long word may have taken a range far past its end
	if cut := r.from + r.files.spanBytes; cut < r.to && !r.broken {
		return byteSpan{r.source, r.from, cut}, byteSpan{r.source, cut, r.to}
	}
	if r.broken {
		r.from = r.to
	}
	return r, nil
}

func (byteSpan) sequential() bool { return false }

func (r byteSpan) load(b *chunk) (rest part, err error) {
	words, err := corpus.OpenSpan(r.file, r.size, r.layout, r.from, r.to)
	if err == nil {
		words.TakeNotes()
		words.SkipEndCheck()
		for e := new(tasks.Entry); err == nil; {
			if err = words.Next(e); err == nil {
				e.File = r.label
				b.entries.add(e)
			}
		}
	}
	whole := errors.Is(err, io.EOF)
	b.join = func() {
		if r.broken = r.broken || !whole || !r.follow(b, words); r.broken {
			b.entries.reset()
		}
	}
	return nil, nil
}

// follow adds a span to those before it, unless they do not meet.
func (r byteSpan) follow(b *chunk, words *corpus.Span) bool {
	if words.Begin() == r.to { // no record starts in it
		return r.end >= r.to
	}
	if words.Begin() != r.end {
		return false
	}
	end, lines, _ := words.Boundary()
	b.first, b.lineOffset, b.from, b.to = r.files.words+1, r.lines, r.progress(r.end), r.progress(end)
	r.notes.Merge(words.Notes(), r.name, r.lines)
	r.end, r.lines = end, r.lines+lines
	r.entries += int64(b.len())
	r.files.words += int64(b.len())
	return true
}
