package optionset

import (
	"errors"
	"strings"

	"hydraq/core"
	"hydraq/internal/text/pattern"
)

// Advise rewords a [*core.OptionError] for the command line, where "Rank 500"
// is "--rank 500". It returns any other error, and nil, as it is.
func Advise(err error) error {
	wrong, ok := errors.AsType[*core.OptionError](err)
	if !ok {
		return err
	}
	reworded := *wrong
	reworded.Field = "--" + flagName(wrong.Field)
	return &adviceError{strings.Replace(err.Error(), wrong.Error(), reworded.Error(), 1), err}
}

type adviceError struct {
	text string
	err  error
}

func (e *adviceError) Error() string { return e.text }
func (e *adviceError) Unwrap() error { return e.err }

var wordBoundary = pattern.Lazy(`([a-z])([A-Z])`)

// flagName turns "TimeLimit" into "time-limit", and "ID" into "id".
func flagName(field string) string {
	return strings.ToLower(wordBoundary().ReplaceAllString(field, "$1-$2"))
}
