package visible

import "encoding/binary"

// PlainPrefix returns the length of the run of printable ASCII, other than " and \,
// that starts text. No output format escapes those bytes.
func PlainPrefix(text []byte) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	rest := text
	for len(rest) >= 8 {
		// In turn, these set the high bit of a byte that is above ASCII, is
		// DEL, is below a space, is a quote, and is a backslash.
		x := binary.LittleEndian.Uint64(rest)
		if (x|(x+ones)|(x-' '*ones)|((x^'"'*ones)-ones)|((x^'\\'*ones)-ones))&highs != 0 {
			break
		}
		rest = rest[8:]
	}
	for len(rest) > 0 && ' ' <= rest[0] && rest[0] <= '~' && rest[0] != '"' && rest[0] != '\\' {
		rest = rest[1:]
	}
	return len(text) - len(rest)
}
