package read

import (
	"cmp"
	"errors"

	"hydraq/internal/text/pattern"
	"hydraq/internal/words/corpus/scan"
	"hydraq/internal/words/entry"
)

var equationsField = pattern.Lazy(`^[^#]*\bequations\s*:=`)

// A kbmagReader reads the equations of a rewriting system, and nothing else of it.
type kbmagReader struct {
	list  *gapReader
	begun bool
}

func (k *kbmagReader) Step(e *entry.Entry) (found bool, err error) {
	in := k.list.in
	switch {
	case k.list.opened != 0:
		return k.list.Step(e)
	case in.Peek() == scan.End && !k.begun:
		return false, cmp.Or(in.Failure(), errors.New("this is a rewriting system of kbmag, but it has no equations"))
	case in.Peek() == scan.End:
		return false, in.Err
	}
	line, _ := in.LineAt(0)
	field := equationsField().Find(line)
	if field == nil {
		in.NextLine()
		return false, nil
	}
	in.Skip(len(field))
	k.begun = true
	return k.list.Step(e)
}
