package read

import (
	"bytes"
	"strings"

	"hydraq/internal/text/pattern"
	"hydraq/internal/words/corpus/scan"
)

const mathEnvironments = `equation|align|alignat|aligned|flalign|gather|gathered|multline|split|eqnarray|displaymath|math`

const (
	environmentName = `\{(` + mathEnvironments + `)\*?\}`
	columnCount     = `(\{\d+\})?`
	labelCommand    = `\\(label|tag\*?|(short)?intertext)\{[^{}\n]*\}|\\nonumber\b|\\notag\b|\\displaybreak(\[\d\])?`
)

var (
	environmentStart = pattern.Lazy(`^\\begin(` + environmentName + `)`)
	// rowBreak matches what parts two rows of a display, or starts or ends one.
	rowBreak = pattern.Lazy(`\\\\(\[-?[\d.]+\w+\])?|\\(begin|end)` + environmentName + columnCount + `|\\\[|\\\]|\$\$`)
	rowLabel = pattern.Lazy(labelCommand)
	// rowPreamble and rowPostscript match a command that may stand before and after the text of a row.
	rowPreamble   = pattern.Lazy(`^(\\begin` + environmentName + columnCount + `|` + labelCommand + `)`)
	rowPostscript = pattern.Lazy(`^(\\end` + environmentName + `|` + labelCommand + `)$`)
	// rowIndent matches the start of a row that is set off as the rest of a formula is.
	rowIndent = pattern.Lazy(`^[&{}\s]*\\(q?quad|hspace|h?phantom|mathrel|mbox|text|(short)?intertext)\b`)
)

// A mathMode is the formula of TeX that is open. It is zero outside one.
type mathMode struct{ opener, closer string }

var markedFormulas = []mathMode{{"$$", "$$"}, {"$", "$"}, {`\[`, `\]`}, {`\(`, `\)`}}

func (f mathMode) isDisplay() bool { return f.closer != "" && f.closer != "$" && f.closer != `\)` }

// formulaAt returns the formula that text starts with, if any.
func formulaAt(text []byte) mathMode {
	if len(text) == 0 || text[0] != '$' && text[0] != '\\' || isMagmaDollar(text) {
		return mathMode{}
	}
	for _, f := range markedFormulas {
		if bytes.HasPrefix(text, []byte(f.opener)) {
			return f
		}
	}
	if match := environmentStart().FindSubmatch(text); match != nil {
		return mathMode{string(match[0]), `\end` + string(match[1])}
	}
	return mathMode{}
}

// isMagmaDollar reports whether text starts with the $ of $.1 or of Id($).
func isMagmaDollar(text []byte) bool {
	return bytes.HasPrefix(text, []byte("$)")) || len(text) > 2 && text[0] == '$' && text[1] == '.' && isDigit(text[2])
}

func startsTeX(line []byte) bool {
	return len(line) > 0 && (line[0] == '\\' || line[0] == '$' && !isMagmaDollar(line))
}

func endsFormula(text []byte) bool { return hasAnySuffix(text, []string{"$", "$.", "$,", `\]`, `\)`}) }

// after returns the formula that is open after line, given that f is before it.
func (f mathMode) after(line []byte) mathMode {
	line = scan.TrimSpace(line)
	for i := 0; i < len(line); i++ {
		rest := line[i:]
		switch {
		case rest[0] != '$' && rest[0] != '\\':
		case bytes.HasPrefix(rest, []byte(`\\`)):
			i++
		case f.closer == "":
			// A $ that ends a line of text closes a formula whose start was not seen.
			if f = formulaAt(rest); f.opener == f.closer && i > 0 && len(rest) == len(f.opener) {
				return mathMode{}
			}
			i += max(len(f.opener)-1, 0)
		case bytes.HasPrefix(rest, []byte(f.closer)):
			i += len(f.closer) - 1
			f = mathMode{}
		}
	}
	return f
}

// isReopenedBy reports whether line starts another formula like f, which shows
// that f lacks its end.
func (f mathMode) isReopenedBy(line []byte) bool {
	line = scan.TrimSpace(line)
	if f.closer == "" || formulaAt(line) != f {
		return false
	}
	return f.opener != f.closer || len(bytes.TrimRight(line[len(f.opener):], `.,;\ `)) > 0
}

// trimRowStart removes the marks and spaces that may stand before the first token of a row.
func trimRowStart(row []byte) []byte {
	for {
		trimmed := bytes.TrimLeft(row, "$& \t\n")
		for _, space := range []string{`\qquad`, `\quad`, `\ `, `\,`, `\;`, "{}", `\[`, `\(`} {
			trimmed = bytes.TrimPrefix(trimmed, []byte(space))
		}
		if len(trimmed) > 0 && trimmed[0] == '\\' {
			trimmed = trimmed[len(rowPreamble().Find(trimmed)):]
		}
		if len(trimmed) == len(row) {
			return row
		}
		row = trimmed
	}
}

// trimRowEnd removes the marks and spaces that may stand after the last token of a row.
func trimRowEnd(row []byte) []byte {
	const commandBytes = 100 // enough for a label, and keeps a word of many lines linear
	for {
		trimmed := bytes.TrimSuffix(bytes.TrimSuffix(row, []byte(`\]`)), []byte(`\)`))
		trimmed = bytes.TrimRight(trimmed, "$&\\ \t\n")
		end := trimmed[max(len(trimmed)-commandBytes, 0):]
		if command := bytes.LastIndexByte(end, '\\'); command >= 0 && rowPostscript().Match(end[command:]) {
			trimmed = bytes.TrimSuffix(trimmed, end[command:])
		}
		if len(trimmed) == len(row) {
			return row
		}
		row = trimmed
	}
}

// opensDisplayOnly reports whether line starts a display, and has none of its text.
func opensDisplayOnly(line []byte) bool {
	if !formulaAt(line).isDisplay() {
		return false
	}
	line, _ = cutComment(line, true)
	return len(trimRowStart(line)) == 0
}

// hasRows reports whether text is a display that the parser cannot take as it stands.
func hasRows(text []byte) bool {
	return formulaAt(text).isDisplay() && (bytes.Contains(text, []byte(`\\`)) || bytes.Contains(text, []byte(`\begin{`)))
}

// A displayRow is one word or equation of a display.
type displayRow struct {
	text        []byte
	linesBefore int64 // in the display
	hasSides    bool
	joined      bool // it is made of several rows
}

// splitRows returns the formulas of a display. Where it cannot tell whether a
// row goes on with the one before, it leaves the \\ between them, which the parser refuses.
func splitRows(display []byte) (rows []displayRow) {
	display = rowLabel().ReplaceAll(display, nil)
	var environment string
	var lines int64
	continued := false // only \\ has stood since the last row
	for len(display) > 0 {
		match := rowBreak().FindSubmatchIndex(display)
		if match == nil {
			match = []int{len(display), len(display), -1, -1, -1, -1, -1, -1}
		}
		piece, mark := display[:match[0]], display[match[0]:match[1]]
		if text := scan.TrimSpace(piece); len(trimRowStart(bytes.Trim(text, `.,;\`))) > 0 {
			indent := piece[:len(piece)-len(bytes.TrimLeftFunc(piece, scan.IsSpace))]
			row := displayRow{bytes.ReplaceAll(text, []byte("\n"), []byte(" ")), lines + int64(bytes.Count(indent, []byte("\n"))), bytes.Contains(text, []byte("=")), false}
			if len(rows) == 0 || !rows[len(rows)-1].join(row, continued, environment) {
				rows = append(rows, row)
			}
			continued = true
		}
		if match[6] >= 0 {
			environment = string(display[match[6]:match[7]])
		}
		continued = continued && bytes.HasPrefix(mark, []byte(`\\`))
		lines, display = lines+int64(bytes.Count(piece, []byte("\n"))), display[match[1]:]
	}
	return rows
}

// join adds next to r, and reports whether it did, unless they are surely two formulas.
func (r *displayRow) join(next displayRow, continued bool, environment string) bool {
	start, glue := trimRowStart(next.text), " "
	endsInStop := hasAnySuffix(r.text, []string{".", ",", ";"}) && !hasAnySuffix(r.text, []string{`\,`, `\;`})
	switch {
	case endsInOperator(r.text) || continuesWord(start):
		if endsInStop {
			r.text = r.text[:len(r.text)-1]
		}
	case !continued, endsInStop && !rowIndent().Match(next.text), environment != "multline" && r.standsApartFrom(next, environment):
		return false
	case endsInStop || environment != "multline" && environment != "split": // which hold one formula
		glue = ` \\ `
	}
	r.text, r.hasSides, r.joined = append(append(r.text, glue...), start...), r.hasSides || next.hasSides, true
	return true
}

// standsApartFrom reports whether the layout shows that next is a formula of its own.
// One that is indented, or leaves empty a column that r fills, may be the rest of r.
func (r *displayRow) standsApartFrom(next displayRow, environment string) bool {
	if rowIndent().Match(next.text) || next.text[0] == '&' && r.text[0] != '&' {
		return false
	}
	return r.hasSides && next.hasSides || !r.hasSides && !next.hasSides && strings.HasPrefix(environment, "gather")
}

// splitColumns parts each row that has equations side by side, as in "u &= v & w &= x".
// It leaves a row that goes on in the next, which may continue either column.
func splitColumns(rows []displayRow) (equations []displayRow) {
	const twoColumns = 3 // marks of alignment
	for _, row := range rows {
		columns := ListOf(row.text)
		if row.joined || bytes.Count(row.text, []byte("&")) < twoColumns || columns.Opener != 0 || columns.Count(2) < 2 ||
			!columns.Each(func(column []byte) bool { return bytes.IndexByte(trimRowStart(column), '=') > 0 }) {
			equations = append(equations, row)
			continue
		}
		for column := range columns.All() {
			equations = append(equations, displayRow{text: appendItem(nil, column), linesBefore: row.linesBefore})
		}
	}
	return equations
}
