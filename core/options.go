package core

import (
	"fmt"
	"time"

	"hydraq/core/word"
)

// An Engine is a way to decide words.
type Engine string

// The engines.
const (
	EngineFast  Engine = "fast"  // close to linear time; the default
	EnginePaper Engine = "paper" // the algorithms of Dison, Einstein and Riley as published
)

// The limits that apply to one word unless [Options] sets others.
const (
	DefaultMaxLetters = word.DefaultMaxLetters
	DefaultTimeLimit  = 60 * time.Second
)

// Options says how words are read and decided. The zero value is the default.
type Options struct {
	// Rank, if not 0, is k: a letter of a higher index is an error.
	// No verdict depends on it otherwise.
	Rank int
	// Engine is the engine that decides. Verify runs both, whatever it says.
	Engine Engine
	// Verify runs both engines and compares their verdicts and values.
	Verify bool
	// TimeLimit bounds the time that one engine spends on one word.
	TimeLimit time.Duration
	// MaxLetters bounds the length of a word with its powers written out.
	MaxLetters int
	// Generators gives meaning to other names for letters. A list such as
	// "a1,a2,t" is the order of G.1, f1, x0 and Tietze lists; one such as
	// "x=a1,y=t" renames.
	Generators string
	// Capitals says what A1 and T mean in a group word: "inverse" or "same".
	// If it is empty they are errors.
	Capitals string
}

// Validate returns an error that names the first wrong option, if any.
func (o Options) Validate() error {
	_, err := o.parser()
	return err
}

func (o Options) parser() (*word.Parser, error) {
	if o.Engine != "" && o.Engine != EngineFast && o.Engine != EnginePaper {
		return nil, fmt.Errorf("--engine %q: expected fast or paper", string(o.Engine))
	}
	if o.TimeLimit < 0 {
		return nil, fmt.Errorf("--time-limit %v: expected a positive duration", o.TimeLimit)
	}
	return word.NewParser(word.Syntax{Rank: o.Rank, MaxLetters: o.MaxLetters, Generators: o.Generators, Capitals: o.Capitals})
}
