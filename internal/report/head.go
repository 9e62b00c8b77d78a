package report

import "strconv"

// A counter writes numbers in decimal, fastest when each is one more than the
// last, as those of records and lines nearly always are.
type counter struct {
	last   int64
	digits [24]byte
	length int // 0 before the first number
}

func (c *counter) append(dst []byte, n int64) []byte {
	if n > 1 && n-1 == c.last && c.digits[c.length-1] != '9' {
		// Copying first keeps the copy from waiting for the digit that has just changed.
		dst = append(dst, c.digits[:c.length]...)
		c.digits[c.length-1]++
		dst[len(dst)-1], c.last = c.digits[c.length-1], n
		return dst
	}
	c.last, c.length = n, len(strconv.AppendInt(c.digits[:0], n, 10))
	return append(dst, c.digits[:c.length]...)
}
