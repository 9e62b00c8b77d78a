package local

import (
	"hydraq/core"
	"hydraq/core/word"
	"hydraq/internal/words/chunkbuf"
	"hydraq/internal/words/gen"
	"hydraq/tasks"
)

// A chunk of generated words ends at either bound, after some milliseconds of work.
const (
	maxGeneratedWords   = 1 << 14
	maxGeneratedLetters = 1 << 17
)

// Generated returns the input that a plan makes. Word n is on line n.
func Generated(plan gen.Plan) Input {
	return Input{parts: []part{planPart{plan: plan, end: plan.Words()}}}
}

// A planPart is the words of a plan from a mark up to word end.
type planPart struct {
	plan gen.Plan
	from gen.Mark
	end  int64
}

// split cuts after about a chunk of words. The words of one seed can only be made
// in order, so the cut is always between two seeds.
func (p planPart) split() (front, rest part) {
	stride := p.plan.Stride()
	words := int64(min(maxGeneratedWords, maxGeneratedLetters/max(p.plan.MaxLength, 1)))
	cut := p.from.Word - p.from.Word%stride + max(words/stride, 1)*stride
	if cut >= p.end {
		return p, nil
	}
	return planPart{p.plan, p.from, cut}, planPart{p.plan, gen.Mark{Word: cut}, p.end}
}

func (planPart) sequential() bool { return false }

func (p planPart) load(c *chunk) (rest part, err error) {
	words, err := p.plan.Open(p.from)
	if err != nil {
		return nil, err
	}
	g := &c.letters
	g.kind, g.alphabet = p.plan.Kind, words.Alphabet()
	for left := min(p.end-p.from.Word, maxGeneratedWords); left > 0 && len(g.all) < maxGeneratedLetters; left-- {
		w, _ := words.Next()
		g.all = append(g.all, w...)
		g.ends = append(g.ends, int32(len(g.all)))
	}
	mark, total := words.Mark(), float64(max(p.plan.Words(), 1))
	c.first, c.from, c.to = p.from.Word+1, float64(p.from.Word)/total, float64(mark.Word)/total
	if mark.Word == p.end {
		return nil, nil
	}
	return planPart{p.plan, mark, p.end}, nil
}

// generated holds words as letters. They are written out only if their records are kept.
type generated struct {
	kind     core.Kind
	alphabet word.Alphabet
	all      word.Word // the words, end to end
	ends     []int32
}

func (g *generated) word(i int) word.Word {
	if i == 0 {
		return g.all[:g.ends[0]]
	}
	return g.all[g.ends[i-1]:g.ends[i]]
}

// spell returns the entry for word i, whose N is n. Its text is written over that in buffer.
func (g *generated) spell(i int, n int64, buffer []byte) tasks.Entry {
	return tasks.Entry{Line: n, Kind: g.kind, Word: g.alphabet.Append(buffer[:0], g.word(i))}
}

func (g *generated) reset() { g.all, g.ends = chunkbuf.Reuse(g.all), g.ends[:0] }
