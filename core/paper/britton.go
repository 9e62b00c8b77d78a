package paper

import "hydraq/core/word"

// britton solves the word problem of Γ_k as in the paper's conclusion. By
// Britton's lemma, a trivial word that holds a p has a subword p^± u p^∓ with
// u ∈ H_k, and those two p's can go. Reading from the left and removing each
// pair as it closes leaves no such subword.
func (e *engine) britton(w word.Word) bool {
	if !e.admit(w) {
		return false
	}
	defer e.leave(e.enterWord("Britton", word.Gamma, w))
	read := make(word.Word, 0, len(w))  // freely reduced
	open := make([]int32, 0, countP(w)) // where read has p^±
	for _, x := range w {
		if !e.work(1) {
			return false
		}
		if x.Index() != word.P.Index() {
			read = times(read, x)
			continue
		}
		if last := len(open) - 1; last >= 0 && read[open[last]] == x.Inverse() {
			p := open[last]
			if u := read[p+1:]; e.inH(u) {
				read, open = times(read[:p], u...), open[:last]
				continue
			}
		}
		read, open = append(read, x), append(open, int32(len(read)))
	}
	trivial := len(open) == 0 && e.trivialInG(read)
	e.traceBritton(read, len(open), trivial)
	return trivial
}

func (e *engine) inH(u word.Word) bool {
	g, ok := e.member(u)
	return ok && power(g) == 0
}

// trivialInG solves the word problem of G_k by the normal form, which is unique.
func (e *engine) trivialInG(w word.Word) bool {
	v := e.newProduct()
	defer v.drop()
	return exponentOfT(w) == 0 && normalForm(v, 0, w) && len(v.word()) == 0
}

// times appends letters to w and cancels freely. They may lie in w's spare capacity.
func times(w word.Word, letters ...word.Letter) word.Word {
	for _, x := range letters {
		if n := len(w); n > 0 && w[n-1] == x.Inverse() {
			w = w[:n-1]
			continue
		}
		w = append(w, x)
	}
	return w
}

func countP(w word.Word) int {
	count := 0
	for _, x := range w {
		if x.Index() == word.P.Index() {
			count++
		}
	}
	return count
}
