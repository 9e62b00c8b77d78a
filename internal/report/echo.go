package report

import (
	"bytes"

	"hydraq/core"
	"hydraq/core/word"
)

// maxEchoBytes is where the word as it was read is cut short.
const maxEchoBytes = 200

// An echo shows how words were read.
type echo struct {
	parser *word.Parser // nil if no echo is wanted
	buffer []byte
}

// newEcho returns an echo of words that were decided with the options, if there are any.
func newEcho(options *core.Options) echo {
	if options == nil {
		return echo{}
	}
	// Wrong options have decided no word, and so there is none to show.
	parser, _ := word.NewParser(word.Syntax{
		Rank: options.Rank, MaxLetters: options.MaxLetters, Generators: options.Generators, Capitals: options.Capitals,
	})
	return echo{parser: parser}
}

// of returns the word in plain notation, or nothing if it cannot be read.
// The result is valid until the next call.
func (e *echo) of(kind core.Kind, text []byte) []byte {
	if e.parser == nil {
		return nil
	}
	alphabet, err := kind.Alphabet()
	if err != nil {
		return nil
	}
	sides, _ := e.parser.Sides(alphabet, text)
	e.buffer = e.buffer[:0]
	for i, side := range sides {
		if i > 0 {
			e.buffer = append(e.buffer, " = "...)
		}
		if e.buffer = alphabet.Append(e.buffer, firstFactors(side, maxEchoBytes)); len(e.buffer) > maxEchoBytes {
			return append(e.buffer[:bytes.LastIndexByte(e.buffer[:maxEchoBytes], ' ')+1], ellipsis...)
		}
	}
	return e.buffer
}

// firstFactors returns the first n powers of letters in w.
func firstFactors(w word.Word, n int) word.Word {
	for i := 1; i < len(w); i++ {
		if w[i] != w[i-1] {
			if n--; n == 0 {
				return w[:i]
			}
		}
	}
	return w
}

// ReadAs returns a word in plain notation, cut short if it is long, or "" if the
// options cannot read it.
func ReadAs(kind core.Kind, text []byte, options core.Options) string {
	e := newEcho(&options)
	return string(e.of(kind, text))
}
