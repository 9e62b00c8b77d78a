// Package pattern compiles regular expressions when they are first used. A run needs
// few of the program's fifty, and compiling them all would be a fifth of its start.
package pattern

import (
	"os"
	"regexp"
	"strings"
	"sync"
)

// inTest is what testing.Testing says, without linking that package into the program.
var inTest = len(os.Args) > 0 && strings.HasSuffix(strings.TrimSuffix(os.Args[0], ".exe"), ".test")

// Lazy returns a function that returns regexp.MustCompile(expression). In a test it
// compiles at once, so that a wrong expression fails even if no test uses it.
func Lazy(expression string) func() *regexp.Regexp {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
	if inTest {
		compiled()
	}
	return compiled
}
