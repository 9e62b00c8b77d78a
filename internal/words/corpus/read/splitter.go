package read

import (
	"bytes"
	"cmp"
	"slices"

	"hydraq/core/word"
	"hydraq/internal/words/corpus/scan"
	"hydraq/internal/words/entry"
)

// A splitter turns what a format holds in one place into the words that it stands
// for. It parts the rows of a display, takes a name for the id, and gives the outer
// list the meaning that the options say.
type splitter struct {
	format  Reader
	text    *textReader // the format, if it is text
	options Options
	parser  *word.Parser

	whole  entry.Entry  // that the rows are of
	rows   []displayRow // still to come
	listed entry.Entry  // that the items are of
	items  Items        // still to come, each a word
	buffer []byte       // of a word that is rewritten

	shadows []shadow
}

// maxNameBytes is how far into a word the sign after its name may stand.
const maxNameBytes = 48

// listStarts are the first bytes of the texts that can be several words, though no flag says so.
var listStarts = scan.NewByteSet("[('\"$\\")

func newSplitter(format Reader, options Options) (*splitter, error) {
	parser, err := word.NewParser(word.Syntax{Generators: options.Generators, Capitals: "same"})
	text, _ := format.(*textReader)
	return &splitter{format: format, text: text, options: options, parser: parser}, err
}

func (s *splitter) Step(e *entry.Entry) (found bool, err error) {
	switch {
	case len(s.items.rest) > 0:
		s.nextItem(e)
	case len(s.rows) > 0:
		s.nextRow(e)
	default:
		if found, err = s.format.Step(e); !found || err != nil || e.Fault != "" {
			return found, err
		}
		if s.isPlain(e.Word) {
			return true, nil
		}
		if !s.begin(e) {
			return false, nil
		}
	}
	if len(s.shadows) > 0 && s.options.NeedsWhole != nil {
		return false, s.options.NeedsWhole
	}
	if s.options.Edition >= Second && s.options.Generators != "" && e.Fault == "" {
		s.checkIntegers(e)
	}
	return true, nil
}

// isPlain reports whether text surely stands for itself. Nearly all words do.
func (s *splitter) isPlain(text []byte) bool {
	return !listStarts[text[0]] && !presentationEnds[text[len(text)-1]] &&
		s.options.List == "" && s.options.Generators == "" && len(s.shadows) == 0 && s.options.Format != TietzeRows && !hasName(text)
}

// begin makes e the first of the words that it stands for, and reports whether there are any.
func (s *splitter) begin(e *entry.Entry) bool {
	if !hasRows(e.Word) {
		s.interpret(e)
		return true
	}
	s.whole, s.rows = *e, splitRows(e.Word)
	if s.options.Edition >= Second {
		s.rows = splitColumns(s.rows)
	}
	if len(s.rows) == 0 {
		return false
	}
	s.nextRow(e)
	return true
}

// presentationEnds are the last bytes of > and ⟩, and of a stop after them.
var presentationEnds = scan.NewByteSet(">.\xa9")

func isPresentation(text []byte) bool {
	return hasAnySuffix(trimFormula(text), []string{">", "⟩", `\rangle`}) && (bytes.IndexByte(text, '|') >= 0 || bytes.Contains(text, []byte(`\mid`)))
}

func hasName(text []byte) bool {
	text = text[:min(len(text), maxNameBytes)]
	return bytes.IndexByte(text, '=') >= 0 || text[0] == '$' && bytes.Contains(text, []byte(`\coloneqq`))
}

// isDone reports whether all that the format has yielded has been passed on.
func (s *splitter) isDone() bool { return len(s.rows) == 0 && len(s.items.rest) == 0 }

func (s *splitter) nextRow(e *entry.Entry) {
	*e = s.whole
	if e.Word = s.rows[0].text; s.text != nil {
		e.Line += s.rows[0].linesBefore
	}
	if len(s.rows) > 1 && s.rows[1].linesBefore == s.rows[0].linesBefore {
		s.options.Origin.set(e.Line, slices.Concat(e.Word, []byte(" … "), s.rows[1].text))
	}
	s.rows = s.rows[1:]
	s.interpret(e)
}

func (s *splitter) nextItem(e *entry.Entry) {
	item, _ := s.items.Next()
	if s.items.Count(1) == 0 {
		s.items = Items{}
	}
	*e = s.listed
	s.buffer = appendItem(s.buffer[:0], item)
	if setWord(e, s.buffer); e.ID == "" {
		name, _ := s.parser.Name(e.Word)
		e.ID = string(name)
	}
}

// interpret gives e its name and its meaning as a list. If that is several words, e becomes the first.
func (s *splitter) interpret(e *entry.Entry) {
	written, label, isAssigned := e.Word, e.ID, false
	if s.options.Edition >= Second {
		e.Fault = s.checkNames(written, e.Line)
		if isPresentation(written) {
			e.Fault = faultPresented
		}
		if s.options.List == Syllables {
			e.Word = s.squareBraces(written)
		}
	}
	text := e.Word
	if hasName(text) {
		if name, rest := s.parser.Name(text); name != nil {
			s.options.Origin.set(e.Line, written)
			e.ID = cmp.Or(e.ID, string(name))
			text, isAssigned = scan.TrimSpace(rest), bytes.HasSuffix(text[:len(text)-len(rest)], []byte(":="))
		}
	}
	isSpread := s.text != nil && s.text.record.spread
	switch {
	case e.Fault != "":
		e.Word = nil
		return
	case s.options.List == Commutator && s.options.Format != TietzeRows && ListOf(text).Opener == 0:
		return // meaningOf would leave it as it stands, but only after a slow walk through it.
	case s.options.List != "":
	case isAssigned && AssignsOneWord(written, s.options):
		return
	case !isSpread && !isAssigned && s.options.Format != TietzeRows && !startsWithQuote(text):
		return
	}
	list := s.listOf(text)
	meaning, fault := s.meaningOf(list, isAssigned, isSpread)
	if fault == "" && meaning == Words {
		s.options.Origin.set(e.Line, written)
		s.listed, s.items = *e, list
		if s.nextItem(e); list.Opener == 0 {
			s.listed.ID = label // the name was only the first word's
		}
		return
	}
	if fault == "" && meaning != "" {
		s.buffer, fault = s.rewrite(s.buffer[:0], text, meaning)
		if e.Word = s.buffer; !bytes.Equal(e.Word, written) {
			s.options.Origin.set(e.Line, written)
		}
	}
	if fault != "" {
		e.Word, e.Fault = nil, fault
	}
}

// listOf sees text as the list that the options take it for.
func (s *splitter) listOf(text []byte) Items {
	if s.options.Edition == First || s.options.List == Letters || s.options.List == Syllables {
		return ListOf(text)
	}
	list := ColumnsOf(text)
	if s.options.List == "" || s.text != nil && s.text.record.joined { // where an indent may pass for a gap
		list.gapsPart = ListOf(text).gapsPart
	}
	return list
}

func startsWithQuote(text []byte) bool {
	text = bytes.TrimLeft(text[:min(len(text), maxNameBytes)], "[( ")
	return len(text) > 0 && (text[0] == '\'' || text[0] == '"')
}

// meaningOf returns what list is to be read as, or "" if the parser is to have it as it stands.
func (s *splitter) meaningOf(list Items, isAssigned, isSpread bool) (meaning List, fault string) {
	meaning = s.options.List
	content, entries := list.Content(), list.Count(2)
	isTietze := IsIntegers(content) && (list.Opener != 0 || meaning == "" || !bytes.Contains(content, []byte("\t")))
	switch {
	case isSpread && list.Opener == '[' && entries == 1 && !bytes.Contains(content, []byte(",")):
		return "", faultSpreadRows
	case entries == 0:
		return "", ""
	case meaning == Syllables || meaning == Letters:
		return meaning, ""
	case isTietze && list.Opener == 0 && s.options.Format == TietzeRows:
		return Letters, ""
	case isTietze:
		return "", ""
	case meaning == "" && (list.Each(isQuoted) || isAssigned && list.Opener == '['):
		return Words, "" // neither Python nor GAP writes a commutator so
	case meaning == "" && isSpread && list.Opener != 0 && entries > 1 && !list.Each(IsSyllable):
		return "", faultSpreadList
	case meaning == Equation && list.Opener != 0 && entries > 1 && !s.options.Format.IsList() && list.Each(isPair):
		return "", faultPairs
	case meaning == Commutator && list.Opener != 0 && list.Each(IsSyllable):
		return Commutator, ""
	case meaning != Commutator && list.Opener == 0 && entries == 1 && isQuoted(content):
		return Words, ""
	case meaning == Commutator || entries == 1 && (meaning != Words || list.Opener == 0):
		return "", ""
	}
	return meaning, ""
}

// rewrite appends the one word that text stands for, in a notation that needs no flag.
func (s *splitter) rewrite(dst, text []byte, meaning List) (_ []byte, fault string) {
	switch meaning {
	case Commutator: // the brackets keep it from being read as syllables
		return append(append(append(dst, '('), text...), ')'), ""
	case Equation:
		return appendEquation(dst, s.listOf(text)), ""
	}
	sides := bytes.Split(bytes.ReplaceAll(text, []byte("=="), []byte("=")), []byte("="))
	for i, side := range sides {
		if i > 0 {
			dst = append(dst, " = "...)
		}
		var ok bool
		list := ListOf(side)
		switch content := list.Content(); {
		case meaning == Letters && list.Opener == 0 && (integerItem().Match(content) || len(sides) > 1 && IsIntegers(content)):
			dst = append(append(append(dst, '['), content...), ']')
		case meaning == Letters && IsIntegers(content), len(content) == 0,
			list.Opener == 0 && list.Count(2) == 1 && (!IsIntegers(content) || string(content) == "1"):
			dst = append(dst, scan.TrimSpace(side)...)
		case meaning == Letters:
			if dst, ok = appendLetters(dst, list, s.options.Edition); !ok {
				return dst, faultNoLetter
			}
		default:
			if dst, ok = appendSyllables(dst, list); !ok {
				return dst, faultNoSyllable
			}
		}
	}
	return dst, ""
}

// A splittingCutter is a splitter of a format that can be cut.
type splittingCutter struct {
	*splitter
	cutter Cutter
}

func (s splittingCutter) AtBoundary() bool { return s.isDone() && s.cutter.AtBoundary() }
func (s splittingCutter) Resync()          { s.cutter.Resync() }
func (s splittingCutter) Uncut() bool      { return s.cutter.Uncut() || len(s.shadows) > 0 }
func (s splittingCutter) Release()         { s.cutter.Release() }
