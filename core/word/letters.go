package word

// Letters returns, in order, the letters of a up to the given rank, which must
// be at most MaxIndex.
func (a Alphabet) Letters(rank int) []Letter {
	first := 0
	if a == Psi || a == Hydra {
		first = 1
	}
	var letters []Letter
	for i := first; i <= rank; i++ {
		letters = append(letters, Gen(i))
		if a != Hydra {
			letters = append(letters, Gen(i).Inverse())
		}
	}
	if a == Gamma {
		letters = append(letters, P, P.Inverse())
	}
	return letters
}
