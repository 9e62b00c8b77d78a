package report

import (
	"fmt"
	"strconv"
	"unicode/utf8"

	"hydraq/internal/text/printable"
	"hydraq/internal/words/echo"
	"hydraq/tasks"
)

// A jsonEncoder writes one object a line. Unlike encoding/json it needs no
// reflection, and it escapes DEL, the C1 controls and the bidirectional ones.
type jsonEncoder struct {
	Options
	echo echo.Echo
	head jsonHead
}

func (*jsonEncoder) appendHeader(dst []byte) []byte { return dst }

func (e *jsonEncoder) appendRecord(dst []byte, r *tasks.Record) []byte {
	dst = e.head.append(dst, r)
	if !e.Brief {
		dst = appendMember(dst, `,"word":`, r.Word)
	}
	if e.Echo != nil {
		dst = appendMember(dst, `,"read_as":`, e.echo.Of(r.Kind, r.Word))
	}
	dst = append(append(append(dst, `,"verdict":"`...), r.Verdict...), '"')
	dst = appendMember(dst, `,"value":`, []byte(r.Value))
	if e.Exact {
		dst = appendMember(dst, `,"expression":`, []byte(r.Expression))
		dst = appendMember(dst, `,"size":`, []byte(r.Size))
	}
	if e.showsVerified(r) {
		dst = strconv.AppendBool(append(dst, `,"verified":`...), r.Verified)
	}
	dst = appendMember(dst, `,"reason":`, []byte(r.Reason))
	if r.Column > 0 {
		dst = strconv.AppendInt(append(dst, `,"column":`...), int64(r.Column), 10)
	}
	return append(dst, "}\n"...)
}

// appendMember appends a key and its text, unless the text is empty.
func appendMember(dst []byte, key string, text []byte) []byte {
	if len(text) == 0 {
		return dst
	}
	return appendJSONString(append(dst, key...), text)
}

func appendJSONString(dst, text []byte) []byte {
	dst = append(dst, '"')
	for {
		plain := printable.PlainPrefix(text)
		dst, text = append(dst, text[:plain]...), text[plain:]
		if len(text) == 0 {
			return append(dst, '"')
		}
		r, size := utf8.DecodeRune(text)
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', text[0])
		case r == '\n':
			dst = append(dst, `\n`...)
		case r == '\t':
			dst = append(dst, `\t`...)
		case printable.IsControl(r):
			dst = fmt.Appendf(dst, `\u%04x`, r)
		default:
			dst = utf8.AppendRune(dst, r)
		}
		text = text[size:]
	}
}
