package read

import (
	"bytes"
	"fmt"
	"slices"

	"hydraq/core/word"
	"hydraq/internal/text/pattern"
	"hydraq/internal/words/corpus/scan"
)

// This file holds the rules for a line that assigns, as in "w := u".

var (
	assignedBracket = pattern.Lazy(`^[\s$]*(\\?[\pL\pN_{}'′]+)\s*:=\s*(\[[^\s'"].*)`)
	shortName       = pattern.Lazy(`^(\p{Ll}|\\\pL+)[\pN_{}'′]*$`)
	spacedProduct   = pattern.Lazy(`[\pL\pN)\]}] +[\pL(\[]`)
)

// SurelyCommutator is the number of [CommutatorSigns] that outweigh the :=.
const SurelyCommutator = 2

// CommutatorSigns counts the signs that the bracket of "name := [u, v]" is a
// commutator, though to GAP it is a list. The text may be only the start of that.
func CommutatorSigns(text []byte) (signs int) {
	text = text[:min(len(text), originBytes)]
	if !bytes.Contains(text, []byte(":=")) { // This spares each word of a long list the pattern.
		return 0
	}
	match := assignedBracket().FindSubmatch(text)
	if match == nil {
		return 0
	}
	name, bracket := match[1], match[2]
	list := ListOf(trimWord(bracket))
	if list.Opener == 0 {
		if bracketBalance(bracket) <= 0 {
			return 0
		}
		list = Items{Opener: '[', rest: bracket[1:]}
	} else if list.Count(2) < 2 {
		return 0
	}
	content := list.Content()
	if IsIntegers(content) || list.Each(IsTietzeList) {
		return 0
	}
	for _, holds := range []bool{shortName().Match(name), bytes.HasPrefix(content, []byte("p,")), spacedProduct().Match(content)} {
		if holds {
			signs++
		}
	}
	if list.Count(3) == 3 || content[0] == '[' { // which is rarer in a commutator than in a list
		signs--
	}
	return signs
}

// AssignsOneWord reports whether line assigns a bracket that is one word, and no list of words.
func AssignsOneWord(line []byte, options Options) bool {
	_, bracket, _ := bytes.Cut(line, []byte(":="))
	switch list := ListOf(trimWord(bracket)); {
	case options.Edition == First || options.List == Words:
		return false
	case options.List == "":
		return CommutatorSigns(line) >= SurelyCommutator
	case list.Opener != '[' || list.Count(2) < 2 || IsIntegers(list.Content()):
		return false
	case options.List == Commutator:
		return CommutatorSigns(line) >= SurelyCommutator || assignedBracket().Match(line) && list.Count(3) == 2 && list.Content()[0] != '['
	default:
		return BracketStep(rune(list.Content()[0])) == 0
	}
}

// A shadow is the name of a letter to which a line has given another meaning.
// Names are never substituted, so a later word that has it would be misread.
type shadow struct {
	name []byte // without TeX's marks
	line int64
}

// texMarks matches what may stand inside a name or hide one, as in a_{1} and \left.
var texMarks = pattern.Lazy(`\\[a-zA-Z]{4,}|[_{\\]`)

func (s shadow) isIn(text []byte) bool {
	for {
		_, after, found := bytes.Cut(text, s.name)
		if !found {
			return false
		}
		if len(after) == 0 || !isDigit(after[0]) {
			return true
		}
		text = after
	}
}

// checkNames returns a fault if the text on a line uses a shadow, and notes any that it casts.
func (s *splitter) checkNames(text []byte, line int64) (fault string) {
	var name []byte
	if hasName(text) {
		name, text = s.parser.Name(text)
	}
	if len(s.shadows) > 0 {
		bare := texMarks().ReplaceAll(text, nil)
		if i := slices.IndexFunc(s.shadows, func(known shadow) bool { return known.isIn(bare) }); i >= 0 {
			fault = fmt.Sprintf("line %d gave %s another meaning, but hydraq does not substitute names: "+
				"write the word out, or give that line another name", s.shadows[i].line, s.shadows[i].name)
		}
	}
	if name != nil && s.redefines(name, scan.TrimSpace(text)) {
		name = bytes.TrimSuffix(texMarks().ReplaceAll(name, nil), []byte("}"))
		if len(name) > 0 && !slices.ContainsFunc(s.shadows, func(known shadow) bool { return bytes.Equal(known.name, name) }) {
			s.shadows = append(s.shadows, shadow{name, line})
		}
	}
	return fault
}

// redefines reports whether name is a letter or the identity, and value is something else.
func (s *splitter) redefines(name, value []byte) bool {
	if label, _ := s.parser.Name(append(slices.Clip(name), '=')); label != nil {
		return false // no word is like it, which is quicker to tell
	}
	for _, alphabet := range []word.Alphabet{word.Gamma, word.Psi} {
		if letter, err := s.parser.Parse(alphabet, name); err == nil && len(letter) <= 1 {
			letter = slices.Clone(letter)
			meaning, err := s.parser.Parse(alphabet, value)
			return err != nil || !slices.Equal(letter, meaning)
		}
	}
	return false
}
