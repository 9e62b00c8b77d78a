package core

import (
	"context"

	"hydraq/core/word"
)

// A question is a word as read, with what is asked of it.
type question struct {
	kind  Kind
	term  word.Term
	other word.Term // for KindCompare, the right side; for KindNormal, the fast engine's answer
}

func about(kind Kind, alphabet word.Alphabet, w word.Word) question {
	return question{kind: kind, term: word.Term{Alphabet: alphabet, Word: w}}
}

func (q *question) letters() int { return len(q.term.Word) + len(q.other.Word) }

// parse reads text into q, which is valid until d's next call.
func (d *Decider) parse(ctx context.Context, q *question, text []byte) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	if q.kind == KindCompare {
		q.term, q.other, err = d.parser.ParseComparison(text)
		return err
	}
	switch q.term.Alphabet, err = q.kind.Alphabet(); {
	case err != nil:
	case q.kind == KindWord || q.kind == KindNormal: // these take no integers
		q.term.Word, err = d.parser.Parse(q.term.Alphabet, text)
	default:
		q.term, err = d.parser.ParseTerm(q.term.Alphabet, text)
	}
	return err
}
