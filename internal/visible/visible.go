// Package visible makes users' text safe to show on a terminal.
package visible

import (
	"fmt"
	"unicode"
	"unicode/utf8"
)

// IsControl reports whether a terminal may act on r instead of showing it.
func IsControl(r rune) bool {
	return unicode.IsControl(r) || r == '\u2028' || r == '\u2029' || r > unicode.MaxLatin1 && unicode.Is(unicode.Bidi_Control, r)
}

// String returns s with control characters written like \u001b, and bytes that
// are not UTF-8 like \xff.
func String(s string) string { return string(Append(nil, []byte(s))) }

// Append appends to dst what [String] makes of text.
func Append(dst, text []byte) []byte { return appendEscaped(dst, text, false) }

// AppendWord is like [Append], but writes tabs and line ends as spaces, which
// mean the same in a word.
func AppendWord(dst, word []byte) []byte { return appendEscaped(dst, word, true) }

func appendEscaped(dst, text []byte, isWord bool) []byte {
	for {
		plain := PlainPrefix(text)
		dst, text = append(dst, text[:plain]...), text[plain:]
		if len(text) == 0 {
			return dst
		}
		r, size := utf8.DecodeRune(text)
		switch {
		case r == utf8.RuneError && size == 1:
			dst = fmt.Appendf(dst, `\x%02x`, text[0])
		case !IsControl(r):
			dst = append(dst, text[:size]...)
		case isWord && unicode.IsSpace(r):
			dst = append(dst, ' ')
		default:
			dst = fmt.Appendf(dst, `\u%04x`, r)
		}
		text = text[size:]
	}
}
