package pattern

import "testing"

func panics(f func()) (did bool) {
	defer func() { did = recover() != nil }()
	f()
	return false
}

func TestOnlyATestCompilesAtOnce(t *testing.T) {
	if !panics(func() { Lazy("(") }) {
		t.Error("a test passes over a wrong expression")
	}
	inTest = false
	defer func() { inTest = true }()
	if unused := Lazy("("); !panics(func() { unused() }) {
		t.Error("a wrong expression compiles")
	}
	digits := Lazy(`\d+`)
	if first := digits(); first != digits() || first.FindString("a12") != "12" {
		t.Errorf("got %p and then %p for %v", first, digits(), first)
	}
}
