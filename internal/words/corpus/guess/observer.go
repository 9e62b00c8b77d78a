package guess

import (
	"bytes"
	"slices"
	"strings"

	"hydraq/core"
	"hydraq/core/word"
	"hydraq/internal/words/corpus/read"
	"hydraq/internal/words/corpus/scan"
	"hydraq/internal/words/entry"
)

// An Observer takes notes on the entries of one file.
type Observer struct {
	notes   Notes
	tallies *[hintCount]tally
	subject subject
	choices *choices
	choice  *choice // to which more words of its line may be added
	origin  *read.Origin
	hasRank bool
	parser  *word.Parser
	// plainParser knows no generators. It is nil if the options map no names to letters.
	plainParser *word.Parser

	// The hints that may yet hold, by their places in the table.
	ofAllWords, ofOddWords []int

	highest int // of the indices so far, or -1
	// highestListed is that of the generators, which can be written with no index at all.
	highestListed int
	notPlain      int // words in a row that have needed the second screen
}

// listStarts are the first bytes of the words that are lists or TeX.
var listStarts = scan.NewByteSet(`[($\`)

// NewObserver returns an observer of a file that is read with the given options,
// which must have an origin, and whose words are parsed as syntax says.
func NewObserver(name string, options read.Options, syntax core.Options) *Observer {
	o := &Observer{subject: subject{options: options}, origin: options.Origin, hasRank: syntax.Rank > 0, highest: -1, highestListed: -1}
	o.notes.files = []fileNotes{{name: name, format: options.Format, choices: choices{syntax: syntax}}}
	o.tallies = &o.notes.files[0].tallies
	if options.Format != read.Arguments { // which the user has just typed
		o.choices = &o.notes.files[0].choices
	}
	if options.Generators != "" || syntax.Capitals != "" {
		o.plainParser, _ = word.NewParser(word.Syntax{})
	}
	// The reader has refused wrong generators. Capitals make no difference to an index.
	o.parser, _ = word.NewParser(word.Syntax{Generators: options.Generators, Capitals: "same"})
	for listed := range strings.SplitSeq(options.Generators, ",") {
		indices := writtenIndices([]byte(listed[strings.IndexByte(listed, '=')+1:]))
		o.highestListed = max(o.highestListed, indices.highest())
	}
	for i, hint := range &hints {
		switch {
		case (options.List != "" || options.Format == read.KBMAG) && !hint.despiteList, hint.look == nil || hint.applies != nil && !hint.applies(options):
		case hint.onlyOdd:
			o.ofOddWords = append(o.ofOddWords, i)
		default:
			o.ofAllWords = append(o.ofAllWords, i)
		}
	}
	return o
}

// Doubt notes any doubt that the guess at the format has left about a line.
func (o *Observer) Doubt(outcome Outcome, line int64) {
	if outcome.mayBeCommutator && o.subject.options.List == "" {
		o.tallies[wrappedPair].add(suggests, nil, line)
	}
}

// Observe takes note of an entry.
func (o *Observer) Observe(e *entry.Entry) {
	var name []byte
	text := e.Word
	if e.ID != "" {
		name, text = o.parser.Name(text)
		text = scan.TrimSpace(text)
	}
	isMade := o.origin.Line == e.Line
	if isMade && o.choice != nil && o.choice.line == e.Line {
		o.choice.add(e)
	}
	if len(text) == 0 {
		return
	}
	if !o.notes.hasPowers {
		o.notes.hasPowers = bytes.IndexByte(text, '^') >= 0
	}
	newIndex, oddGap := o.screen(text)
	if newIndex || o.highest < o.highestListed {
		o.noteIndices(e, text)
	}
	isOdd := isMade || newIndex || oddGap || listStarts[text[0]]
	if isOdd || len(o.ofAllWords) > 0 {
		o.subject.name, o.subject.text, o.subject.origin = name, text, nil
		if isMade {
			o.subject.origin = o.origin.Text
		}
		o.ofAllWords = o.look(o.ofAllWords, e.Line)
	}
	if isOdd {
		o.ofOddWords = o.look(o.ofOddWords, e.Line)
	}
	if o.choices != nil && (isOdd || o.plainParser != nil || bytes.IndexByte(text, ',') >= 0) {
		o.noteChoice(e, isMade)
	}
}

// screen is the function [screen], by the quickest way.
func (o *Observer) screen(text []byte) (newIndex, oddGap bool) {
	const otherNotation = 16 // so many words in a row show that the quicker screen is of no use here
	if o.notPlain < otherNotation && isPlain(text, o.highest) {
		o.notPlain = 0
		return false, false
	}
	if o.highest < 0 { // any index is new, so a closer look is all but certain
		return true, true
	}
	o.notPlain++
	return screen(text, o.knownUpTo(text))
}

// knownUpTo returns the highest index that text may have, and tell nothing new. Those of
// two digits must all have been seen, and must not be able to hide lost powers.
func (o *Observer) knownUpTo(text []byte) int {
	if o.notes.indices.hasAllOfTwoDigits() && (o.hasRank || isTyped(text)) {
		return o.highest
	}
	return min(o.highest, 9)
}

// isTyped reports whether text has a sign that a PDF would not give.
func isTyped(text []byte) bool {
	return bytes.IndexByte(text, '^') >= 0 || bytes.IndexByte(text, '*') >= 0 || bytes.IndexByte(text, '_') >= 0
}

// look shows the subject to some hints, and returns those that it does not dismiss.
func (o *Observer) look(open []int, line int64) []int {
	return slices.DeleteFunc(open, func(i int) bool {
		o.subject.key = nil
		said := hints[i].look(&o.subject)
		o.tallies[i].add(said, o.subject.key, line)
		return o.tallies[i].dismissed
	})
}

// noteChoice keeps an entry if it is the first of a line whose reading took a choice.
// isMade says that the reader has split, named or rewritten that line.
func (o *Observer) noteChoice(e *entry.Entry, isMade bool) {
	if o.choice != nil && o.choice.line == e.Line || o.choices.isFull() || e.Fault != "" {
		return
	}
	text := e.Word
	switch {
	case isMade:
		text = o.origin.Text
	case bytes.IndexByte(text, ',') < 0 && !o.mapsLetters(e) && !isParted(text) && hasStarProduct(&subject{text: text}) == silent:
		return
	}
	o.choice = o.choices.begin(e.Line, text)
	o.choice.add(e)
}

// isParted reports whether something more than a space stands between two factors.
func isParted(text []byte) bool {
	hasMark := bytes.IndexByte(text, '\t') >= 0 || bytes.IndexByte(text, '\n') >= 0 || bytes.Contains(text, []byte("quad"))
	return hasMark && isBareList(text) || hasWideGap(text)
}

// mapsLetters reports whether the word owes its letters to the options.
func (o *Observer) mapsLetters(e *entry.Entry) bool {
	if o.plainParser == nil {
		return false
	}
	alphabet, err := e.Kind.Alphabet()
	if err != nil {
		return strings.Contains(o.subject.options.Generators, "=") // a comparison, whose sides have no one alphabet
	}
	plain, err := o.plainParser.ParseTerm(alphabet, e.Word)
	if err != nil || !strings.Contains(o.subject.options.Generators, "=") {
		return err != nil
	}
	mapped, _ := o.parser.ParseTerm(alphabet, e.Word)
	return !slices.Equal(plain.Word, mapped.Word)
}

func (o *Observer) noteIndices(e *entry.Entry, text []byte) {
	indices := newIndices(text, o.highest)
	switch {
	case o.subject.options.Generators == "":
		o.noteSuspects(e, indices)
	case indices.highest() > o.highest || o.highest < o.highestListed:
		indices = o.parsedIndices(e)
	default:
		return
	}
	o.notes.indices.addAll(indices)
	o.highest = o.notes.indices.highest()
}

// parsedIndices is for words that may number or rename their letters.
func (o *Observer) parsedIndices(e *entry.Entry) (indices indexSet) {
	alphabet, err := e.Kind.Alphabet()
	if err != nil {
		return indices
	}
	sides, _ := o.parser.Sides(alphabet, e.Word)
	for _, side := range sides {
		for _, x := range side {
			if index := x.Index(); index <= word.MaxIndex && (index > 0 || alphabet == word.Ackermann) {
				indices.add(index)
			}
		}
	}
	return indices
}

// noteSuspects notes the indices that may hold a power, in a word that has no sign of typing.
func (o *Observer) noteSuspects(e *entry.Entry, indices indexSet) {
	highest := indices.highest()
	if o.hasRank || highest < 10 || isTyped(e.Word) || bytes.ContainsAny(e.Word, "₀₁₂₃₄₅₆₇₈₉") {
		return
	}
	for index := 10; index <= highest; index++ {
		if indices.has(index) && mayHaveLostPower(index, e.Kind) {
			o.notes.addSuspect(suspect{index: index, file: o.notes.files[0].name, line: e.Line, count: 1, glued: !bytes.Contains(e.Word, []byte(" "))})
		}
	}
}

// Notes returns the notes so far.
func (o *Observer) Notes() (notes Notes) {
	notes.Merge(o.notes, "", 0)
	return notes
}
