package tasks

import (
	"encoding/binary"
	"fmt"

	"hydraq/core"
)

// The flags of a result.
const (
	hasValue byte = 1 << iota
	hasReason
	hasColumn
	isVerified
)

// storedVerdicts is indexed by stored code, so its order is fixed for ever.
var storedVerdicts = [...]core.Verdict{
	core.Trivial, core.Nontrivial, core.Member, core.Nonmember,
	core.Positive, core.Zero, core.Negative, core.Invalid, core.Won,
	core.Error, core.Undecided, core.Mismatch,
}

func verdictCode(verdict core.Verdict) byte {
	for code := range storedVerdicts {
		if storedVerdicts[code] == verdict {
			return byte(code)
		}
	}
	panic(fmt.Sprintf("tasks: unknown verdict %q", verdict))
}

// AppendResults appends the stored form of c's results to dst.
func (c *Chunk) AppendResults(dst []byte) []byte {
	plain := c.appendHeader(c.scratch[:0], len(c.Results))
	for i := range c.Results {
		r := &c.Results[i]
		flags := flagIf(r.Value != "", hasValue) | flagIf(r.Reason != "", hasReason) |
			flagIf(r.Column != 0, hasColumn) | flagIf(r.Verified, isVerified)
		plain = append(plain, verdictCode(r.Verdict), flags)
		plain = appendFlagged(plain, flags, hasValue, r.Value)
		plain = appendFlagged(plain, flags, hasReason, r.Reason)
		if flags&hasColumn != 0 {
			plain = binary.AppendUvarint(plain, uint64(r.Column))
		}
	}
	c.scratch = plain
	return appendSection(append(dst, resultsTag, blobVersion), plain)
}

// DecodeResults sets c.Results to what [Chunk.AppendResults] stored in blob.
// It refuses results that are not for c's entries. On an error c has no results.
func (c *Chunk) DecodeResults(blob []byte) error {
	c.Results = c.Results[:0]
	sections := openBlob(blob, resultsTag)
	c.scratch = sections.section(c.scratch)
	if err := sections.end(); err != nil {
		return err
	}
	plain := cursor{rest: c.scratch}
	if int64(plain.uvarint()) != c.First || plain.uvarint() != uint64(len(c.Entries)) {
		plain.fail("the results are for other words")
	}
	for range c.Entries {
		c.Results = append(c.Results, plain.result())
	}
	if err := plain.end(); err != nil {
		c.Results = c.Results[:0]
		return err
	}
	return nil
}

func (c *cursor) result() core.Result {
	code, flags := c.byte(), c.byte()
	if int(code) >= len(storedVerdicts) {
		c.fail("unknown verdict")
		return core.Result{}
	}
	r := core.Result{Verdict: storedVerdicts[code], Verified: flags&isVerified != 0}
	r.Value = c.flagged(flags, hasValue, "")
	r.Reason = c.flagged(flags, hasReason, "")
	if flags&hasColumn != 0 {
		r.Column = int(c.uvarint())
	}
	return r
}
