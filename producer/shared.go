package producer

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"slices"
	"strings"

	"hydraq/internal/job/source"
	"hydraq/internal/job/store"
	"hydraq/internal/text/printable"
	"hydraq/internal/words/corpus"
	"hydraq/internal/words/filelist"
	"hydraq/tasks"
)

// Shared is files on a disk that workers share, for [Client.SubmitInPlace].
type Shared struct {
	corpusDir string
	options   ReadOptions
	paths     []string // as they were given

	files filelist.Packed[sharedFile] // those that hold words
	bytes int64                       // in those files

	notes      corpus.Notes
	leftOut    []string
	uncut      int // large files that cannot be cut
	firstUncut string
}

type sharedFile struct {
	Path string
	source.Survey
}

// largeUncutFile is the size from which it is worth saying that only one core can read a file.
const largeUncutFile = 16 << 20

// Share looks briefly at each file, which must lie in corpusDir. A relative path that names
// nothing is taken to start there. A directory stands for its files, as in [OpenFiles].
func Share(corpusDir string, options ReadOptions, paths ...string) (*Shared, error) {
	return share(context.Background(), corpusDir, options, paths)
}

func share(ctx context.Context, corpusDir string, options ReadOptions, paths []string) (*Shared, error) {
	if corpusDir == "" {
		return nil, errors.New("files in place need a corpus directory")
	}
	s := &Shared{corpusDir: corpusDir, options: options, paths: paths}
	walker := filelist.NewWalker()
	var found int
	var noWords error
	for _, given := range paths {
		prefix, isDir, err := source.Locate(ctx, corpusDir, given)
		if err != nil {
			return nil, err
		}
		visit := func(path string, _ fs.FileInfo) error {
			found++
			err := s.add(ctx, prefix, strings.TrimPrefix(path, prefix), isDir || len(paths) > 1)
			if corpus.HoldsNoWords(err) {
				noWords, err = err, nil
			}
			return err
		}
		if isDir {
			err = walker.Walk(prefix+given, visit)
		} else {
			err = visit(prefix+given, nil)
		}
		if err != nil {
			return nil, err
		}
	}
	switch {
	case found == 0 && len(paths) > 0:
		return nil, printable.AtPath(paths[0], filelist.ErrNoFiles)
	case found == 1 && noWords != nil:
		return nil, noWords
	}
	s.leftOut = walker.Notes()
	return s, nil
}

// add surveys a file. If it is labelled, its records name it.
func (s *Shared) add(ctx context.Context, prefix, path string, labelled bool) error {
	survey, notes, err := source.SurveyFile(ctx, s.corpusDir, prefix, path, s.options)
	if corpus.HoldsNoWords(err) {
		s.notes.AddEmpty(path)
	}
	if err != nil {
		return err
	}
	if labelled {
		survey.File.Label = []byte(path)
	}
	if !survey.File.Layout.Cuttable() && survey.File.Size >= largeUncutFile {
		if s.uncut++; s.uncut == 1 {
			s.firstUncut = path
		}
	}
	s.notes.Merge(notes, path, 0)
	s.files.Append(sharedFile{path, survey})
	s.bytes += survey.File.Size
	return nil
}

// Notes is as [Files.Notes], for the start of each file. It also says if a large file cannot be cut.
func (s *Shared) Notes() []string {
	lines := slices.Concat(s.leftOut, s.notes.Lines())
	if s.uncut > 0 {
		others := ""
		if s.uncut > 1 {
			others = fmt.Sprintf(", like %d more,", s.uncut-1)
		}
		lines = append(lines, fmt.Sprintf("hydraq: %s%s cannot be cut, so one core reads all of it; "+
			"several files run side by side, and plain UTF-8 text or one-a-line JSON is cut anywhere", printable.Line(s.firstUncut), others))
	}
	return lines
}

// SubmitInPlace makes a job of files that stay where they are. Workers read them
// under their own corpus directories, so they must not change until the job is collected.
func (c *Client) SubmitInPlace(ctx context.Context, request Request, files *Shared) (Receipt, error) {
	if err := request.Validate(); err != nil {
		return Receipt{}, err
	}
	begun, err := c.findBegun(ctx, request.ID)
	isNew := false
	switch {
	case err != nil:
	case begun.ByRelease && len(files.paths) > 0:
		files, err = share(ctx, files.corpusDir, corpus.AsReleased(files.options), files.paths)
	default:
		isNew, err = c.needsNewWorkers(ctx, &request, files)
	}
	if err != nil {
		return Receipt{ID: request.ID}, err
	}
	stored, stop := iter.Pull2((&Job{client: c, snapshot: begun}).files(ctx, 0))
	defer stop()
	return c.submit(ctx, request, store.Spec{Source: store.InPlace}, files.parts(isNew, stored))
}

// parts makes a part of each file in turn. nextStored gives the files that the job has already.
func (s *Shared) parts(isNew bool, nextStored func() (*source.File, error, bool)) partSource {
	var index, words, bytes int64
	return func(context.Context) (*store.Part, error) {
		if index == int64(s.files.Len()) {
			return nil, io.EOF
		}
		shared := s.files.At(int(index))
		file, place := &shared.File, tasks.Place{File: shared.Path}
		// The part must equal the stored one, though this machine may see the file's time rounded.
		if stored, _, _ := nextStored(); stored != nil && stored.HasTime(file.Modified) {
			file.Modified = stored.Modified
		}
		words, bytes = words+shared.Words, bytes+file.Size
		part := &store.Part{Whole: file.Whole(index), First: place, Last: place, Words: words, Bytes: bytes, New: isNew}
		part.Input, part.Digest = source.Recipe{File: file}.Encode()
		index++
		return part, nil
	}
}
