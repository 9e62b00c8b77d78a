package producer

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"strings"
	"unicode/utf8"

	"hydraq/core"
	"hydraq/internal/job/codec"
	"hydraq/internal/job/source"
	"hydraq/internal/job/store"
	"hydraq/tasks"
)

// These keep a description short, since every script on a job reads its summary.
const (
	describedFiles = 5
	maxNameBytes   = 200
)

// Describe says which words the job id was given. Its cost does not depend on the job's size.
func (c *Client) Describe(ctx context.Context, id string) (tasks.Description, error) {
	outline, err := patiently(ctx, c, func(ctx context.Context) (store.Outline, error) { return c.store.Outline(ctx, id, describedFiles) })
	if err != nil {
		return tasks.Description{}, err
	}
	if outline.Source == store.Uploaded {
		return describeUpload(outline), nil
	}
	d := tasks.Description{Source: "generated"}
	if outline.Source == store.InPlace {
		d.Source, d.FileCount = "in-place", outline.Parts
		for _, name := range outline.FirstFiles {
			d.Files = append(d.Files, shortName(name))
		}
	}
	switch recipe, _ := source.DecodeRecipe(outline.FirstInput); { // a damaged job is still worth describing
	case recipe.File != nil:
		d.Kinds = []core.Kind{recipe.File.Layout.Kind}
	case recipe.Plan != nil:
		d.Kinds, d.Gen = []core.Kind{recipe.Plan.Kind}, recipe.Plan.String()
	}
	return d, nil
}

// describeUpload falls back on the first and last words where the submitter, being of store
// format 1 or 2, left no summary. A lone file's name is then lost.
func describeUpload(outline store.Outline) tasks.Description {
	var s summary
	if json.Unmarshal(outline.Summary, &s) != nil {
		_, entries, _ := new(codec.Coder).DecodeEntries(nil, outline.FirstInput, false) // none, if it is damaged
		s = summary{Parts: 1}
		for i := range entries {
			s.add(&entries[i], "")
		}
		for _, file := range outline.FirstFiles { // each of the first chunks is one word
			s.addFile(file)
		}
		if s.lastFile == outline.LastFile { // no file begins in a later chunk
			s.Parts = outline.Parts
		}
		s.addFile(outline.LastFile)
	}
	d := tasks.Description{Source: "uploaded", Files: s.Files}
	if s.Parts == outline.Parts { // or else a submitter that keeps no summary has added to the job
		d.FileCount = s.FileCount
	}
	// This puts the kinds in their usual order.
	for _, kind := range core.Kinds() {
		if slices.Contains(s.Kinds, kind) {
			d.Kinds = append(d.Kinds, kind)
		}
	}
	return d
}

// A summary is of the first parts of an upload. Jobs store it, so its JSON names are fixed.
type summary struct {
	Parts     int64       `json:"parts"`
	Kinds     []core.Kind `json:"kinds"`
	Files     []string    `json:"files,omitempty"`
	FileCount int64       `json:"file_count,omitempty"`

	lastFile string
}

// add takes in the next entry. One that names no file is from the file unnamed.
func (s *summary) add(e *tasks.Entry, unnamed string) {
	if !slices.Contains(s.Kinds, e.Kind) && slices.Contains(core.Kinds(), e.Kind) {
		s.Kinds = append(s.Kinds, e.Kind)
	}
	s.addFile(cmp.Or(e.File, unnamed))
}

// addFile counts the file of a word, unless it is that of the word before.
func (s *summary) addFile(file string) {
	if file == s.lastFile || file == "" {
		return
	}
	s.lastFile = file
	s.FileCount++
	if s.FileCount <= describedFiles {
		s.Files = append(s.Files, shortName(file))
	}
}

func (s *summary) encode() []byte {
	encoded, _ := json.Marshal(s) // strings and integers always encode
	return encoded
}

// shortName keeps the end of a long path, which tells the most.
func shortName(name string) string {
	if start := len(name) - maxNameBytes; start > 0 {
		for start < len(name) && !utf8.RuneStart(name[start]) {
			start++
		}
		name = "…" + name[start:]
	}
	return strings.ToValidUTF8(name, string(utf8.RuneError))
}
