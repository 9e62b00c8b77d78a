package guess

import (
	"hydraq/internal/words/corpus/read"
)

// A sign is what one word says about a hint. Signs may be combined.
type sign uint8

const (
	suggests  sign = 1 << iota // the word may be meant the other way
	dismisses                  // the file is not of the sort that the hint is about
	confirms                   // it is, for a hint that needs telling
	silent    sign = 0
)

// A hint is a reason to warn that a fair reading may not be the one that was meant.
type hint struct {
	// applies reports whether the hint concerns a file. If nil, it concerns all.
	applies func(read.Options) bool
	// look is nil for a hint that only the format's rules can give.
	look func(*subject) sign
	// despiteList says that the hint holds under --list too. That silences
	// the others, for the user has then said what was meant.
	despiteList bool
	// onlyOdd says that look is silent on a word that starts with a letter, stands
	// as it was written, and has no odd gap, as [screen] defines that.
	onlyOdd           bool
	needsConfirmation bool
	warning           string
}

const hintCount = 17

var hints = [hintCount]hint{
	{
		look: looksLikeTuple, onlyOdd: true,
		warning: "a list is read as a commutator, but may be several words, or the letters or syllables of one; " +
			"say which with --list commutator, --list words, --list letters or --list syllables",
	},
	{
		look: looksLikeKBMAG, onlyOdd: true,
		warning: "a pair is read as a commutator, but looks like an equation as kbmag writes it; say which with --list commutator or --list equation",
	},
	{
		applies: hasGenerators, look: looksLikeExtRep,
		warning: "a list of integers is read letter by letter, but every one could be GAP's generators and powers in turn; " +
			"say which with --list letters or --list syllables",
	},
	{
		applies: isLines, look: hasColumns, onlyOdd: true,
		warning: "a tab is read as a space in a product, as is a wide gap, but may part columns; " +
			"use --list equation for sides, --list words for words, or --list commutator to keep the product",
	},
	{
		applies: hasCells, look: hasPartedCell,
		warning: "a line break or a tab inside a cell or a string is read as a space in a product, as is a wide gap, but may part two words; " +
			"use --list words for two, --list equation for sides, or --list commutator to keep the product",
	},
	{
		applies: func(o read.Options) bool { return !hasGenerators(o) }, look: hasStraySubscript,
		warning: "a 1 after a letter is read as the identity, but text copied from a PDF has a2 1 for the square of a1; " +
			"write the ^, or use --list commutator to keep the identity",
	},
	{
		look: hasWideSpace, onlyOdd: true,
		warning: `a \quad is read as a space in a product, but may part two words; use --list words for two, or --list commutator to keep the product`,
	},
	{
		applies: func(o read.Options) bool { return hasGenerators(o) && o.Format != read.TietzeRows },
		look:    oneAmong(isTietzeRow), needsConfirmation: true,
		warning: "a lone 1 is read as the identity, but other words are rows of integers, in which it is the first generator; " +
			"use --list letters for that, or --list commutator to keep the identity",
	},
	{
		applies: func(o read.Options) bool { return o.Format == read.TietzeRows },
		look:    oneAmong(func(text []byte) bool { return !isTietzeRow(text) && !read.IsTietzeList(text) }), needsConfirmation: true,
		warning: "a lone 1 is read as the first generator, as the file starts with rows of integers, but it has other words too; " +
			"use --list commutator for the identity, or --list letters to keep the generator",
	},
	{
		look: assignsPair, onlyOdd: true, despiteList: true, applies: func(o read.Options) bool { return o.List != read.Words },
		warning: "a bracket after := is read as a list of words, but may be their commutator; write = for that, or use --list words to keep the list",
	},
	{
		look: isListedLetter, despiteList: true, applies: func(o read.Options) bool { return o.List == "" || o.List == read.Letters && o.Format == read.JSONL },
		warning: "a list of single letters is read as several words, but may be the letters of one; " +
			"use --list letters with no --input for one word, or --list words to keep several",
	},
	{
		look: isInnerList, onlyOdd: true, despiteList: true, applies: func(o read.Options) bool { return o.List == read.Words },
		warning: "a list inside the list is read as a commutator, but may be the letters of a word; use --list letters for that, or write Comm(u, v)",
	},
	{
		look: hasStarProduct, onlyOdd: true,
		warning: "u ** v is read as Python's conjugate, but is a product to Mathematica; write * for the product, or ^ for the conjugate",
	},
	{
		applies: numbersX, look: lacksX0, despiteList: true,
		warning: "x1 is read as the second generator, as Sage counts from x0, but no word has x0 and GAP counts from x1; " +
			"say which with names, such as --generators x1=a1,x2=t",
	},
	{
		applies: hasGenerators, look: hasNumberedLetter, despiteList: true, needsConfirmation: true,
		warning: "letters are numbered from 1, but another word has a 0, so the whole file may count from 0; if it does, add 1 to every letter",
	},
	{
		applies: hasGenerators, look: namesGroup, despiteList: true, needsConfirmation: true,
		warning: "names such as G.1 and H.1 are read as the same generator, but may belong to two groups; write every letter in one group",
	},
	wrappedPair: {
		warning: "a pair over several lines is read as two words, but may be their commutator; say which with --list words or --list commutator",
	},
}

const wrappedPair = hintCount - 1

func hasGenerators(o read.Options) bool { return o.Generators != "" }
func hasCells(o read.Options) bool      { return o.Format == read.CSV || o.Format == read.JSONL }
func isLines(o read.Options) bool {
	return o.Format == read.Text || o.Format == read.TeX || o.Format == read.Arguments || o.Format == read.TietzeRows
}

// A subject is a word that the hints look at.
type subject struct {
	options read.Options
	text    []byte // without any name
	name    []byte
	origin  []byte // what the reader made it of, if that was not the word itself
	// key may be set by a look. A hint is confirmed if two words of a file have different keys.
	key []byte
}

func signIf(holds bool, s sign) sign {
	if holds {
		return s
	}
	return silent
}
