// Package secret keeps passwords out of messages. A Redis URL given in the wrong
// place, say where a job's ID belongs, is quoted by code that expects no password.
//
// Mask before you cut: a password is known by the "@" that follows it.
package secret

import (
	"fmt"
	"regexp"

	"hydraq/internal/text/pattern"
)

// A password may hold an unescaped "@", "/" or space, so all up to the last "@"
// goes. Cleaning a URL as if it were a path leaves one slash after its scheme.
const userInfo = `(?i)((?:rediss?|unix):/+|://).*@`

var (
	userInfoInLine  = pattern.Lazy(userInfo)
	userInfoInValue = pattern.Lazy(`(?s)` + userInfo)
	optionInLine    = pattern.Lazy(`(?i)([?&]password=)[^\s"](?:\S*[^\s":])?`)
	optionInValue   = pattern.Lazy(`(?is)([?&]password=).+`)
)

// Mask returns a message with "…" in place of the credentials of each URL in it.
func Mask(message string) string { return mask(message, userInfoInLine(), optionInLine()) }

// Quote returns a value that a user gave, for use in a message: masked, then cut
// to limit characters, then quoted as by %q.
func Quote(text string, limit int) string {
	return fmt.Sprintf("%.*q", limit, MaskValue(text))
}

// MaskValue is [Mask] for one value, in which no space or line end ends a password.
func MaskValue(text string) string { return mask(text, userInfoInValue(), optionInValue()) }

func mask(text string, userInfo, option *regexp.Regexp) string {
	// The option goes first, since its password may hold the last "@".
	return userInfo.ReplaceAllString(option.ReplaceAllString(text, "${1}…"), "${1}…@")
}
