package word

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// generators is [Syntax.Generators], read.
type generators struct {
	order   []Letter
	aliases []alias
}

// An alias is the user's name for a letter. Its index is kept apart from its
// stem so that x1, x_1 and x₁ are one name.
type alias struct {
	stem   string
	index  int // noIndex if the name ends in no digit
	letter Letter
}

const noIndex = -1

func parseGenerators(list string) (generators, error) {
	var g generators
	if list == "" {
		return g, nil
	}
	for entry := range strings.SplitSeq(list, ",") {
		if err := g.add(entry); err != nil {
			return g, &OptionError{"Generators", strconv.Quote(list), err}
		}
	}
	return g, nil
}

func (g *generators) add(entry string) error {
	name, target, renames := strings.Cut(entry, "=")
	if !renames {
		target = name
	}
	letter, ok := plainLetter(strings.TrimSpace(target))
	if !ok {
		return fmt.Errorf("%q is not one of a1 to a%d, t and p", target, MaxIndex)
	}
	if slices.Contains(g.order, letter) {
		return fmt.Errorf("%q is listed twice", target)
	}
	g.order = append(g.order, letter)
	if !renames {
		return nil
	}

	stem, index := splitName(strings.TrimSpace(name))
	if stem == "" || strings.ContainsFunc(stem, notInName) {
		return fmt.Errorf("%q is not a name: expected letters, then digits if any", name)
	}
	for _, earlier := range g.aliases {
		if earlier.stem == stem && earlier.index == index {
			return fmt.Errorf("%q names two letters", name)
		}
	}
	g.aliases = append(g.aliases, alias{stem, index, letter})
	return nil
}

func notInName(r rune) bool { return !unicode.IsLetter(r) && r != '_' }

func splitName(name string) (stem string, index int) {
	stem = strings.TrimRight(name, "0123456789")
	index, err := strconv.Atoi(name[len(stem):])
	if err != nil {
		return name, noIndex
	}
	return strings.TrimSuffix(stem, "_"), index
}

func plainLetter(name string) (Letter, bool) {
	switch stem, index := splitName(name); {
	case name == "t":
		return T, true
	case name == "p":
		return P, true
	case stem == "a" && index >= 1 && index <= MaxIndex:
		return Gen(index), true
	}
	return 0, false
}

func (p *Parser) aliased(start int, a *alias) (name, error) {
	if a == nil {
		return name{}, p.reject(start, "which --generators does not name; a power needs its ^")
	}
	return name{letter: a.letter}, nil
}

// match finds the longest of the user's names ahead of s, with its first
// letter in upper case if capital is set, and where it ends.
//
// Renaming x or x1 claims every x with an index, so that x2, which was left out
// or has lost its ^, is not read as Sage's third generator. For such a name, the
// alias returned is nil.
func (g *generators) match(s scanner, capital bool) (found *alias, end int, ok bool) {
	for i := range g.aliases {
		candidate, ahead := &g.aliases[i], s
		if !ahead.acceptStem(candidate.stem, capital) {
			continue
		}
		index, indexed := ahead.acceptIndex()
		if !indexed && candidate.index != noIndex || ahead.isMemberDot(ahead.pos) {
			continue
		}
		if ahead.pos > end {
			found, end = nil, ahead.pos
		}
		if ahead.pos == end && index == candidate.index {
			found = candidate
		}
	}
	return found, end, end > 0
}

func (s *scanner) acceptStem(stem string, capital bool) bool {
	if !capital {
		return s.accept(stem)
	}
	first, size := utf8.DecodeRuneInString(stem)
	return s.accept(string(unicode.ToUpper(first))) && (size == len(stem) || s.accept(stem[size:]))
}
