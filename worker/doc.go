// Package worker decides chunks: those of the jobs in Redis with [Run], and
// those of a corpus at hand with [RunLocal]. Both give the same records.
package worker
