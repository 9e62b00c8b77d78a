package word

// An OptionError says which field of a set of options is wrong, and why.
type OptionError struct {
	Field string // as Go spells it, such as "MaxLetters"
	Value string // the wrong value as it should be printed, or empty to print none
	Err   error  // what is wrong with it
}

func (e *OptionError) Error() string {
	if e.Value == "" {
		return e.Field + ": " + e.Err.Error()
	}
	return e.Field + " " + e.Value + ": " + e.Err.Error()
}

func (e *OptionError) Unwrap() error { return e.Err }
