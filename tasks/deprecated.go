package tasks

import (
	"encoding/json"
	"fmt"

	"hydraq/internal/job/codec"
	"hydraq/internal/job/queue"
)

// ErrCorrupt is wrapped by the error for stored words or results that are
// damaged, are in an unknown format, or belong to another chunk.
var ErrCorrupt = codec.ErrCorrupt

// AppendEntries appends the stored form of c's entries to dst. Equal chunks
// may compress differently on different machines: compare [Chunk.Digest].
//
// Deprecated: Package producer stores and fetches words.
func (c *Chunk) AppendEntries(dst []byte) []byte {
	return c.writer.Set(c.First, c.Entries).Append(dst)
}

// Digest returns a hash of c's entries that is the same on every machine.
//
// Deprecated: Package producer stores and fetches words.
func (c *Chunk) Digest() uint64 { return c.writer.Set(c.First, c.Entries).Digest() }

// DecodeEntries replaces c with the chunk that [Chunk.AppendEntries] stored in
// blob, and keeps no reference to blob. On an error c is empty.
//
// Deprecated: Package producer stores and fetches words.
func (c *Chunk) DecodeEntries(blob []byte) error { return c.decodeEntries(blob, true) }

// DecodeLabels is like [Chunk.DecodeEntries], but leaves every Word empty.
//
// Deprecated: Package producer stores and fetches words.
func (c *Chunk) DecodeLabels(blob []byte) error { return c.decodeEntries(blob, false) }

func (c *Chunk) decodeEntries(blob []byte, withWords bool) (err error) {
	c.Reset(0)
	c.First, c.Entries, err = c.coder.DecodeEntries(c.Entries, blob, withWords)
	return err
}

// AppendResults appends the stored form of c's results to dst.
//
// Deprecated: Package worker stores results.
func (c *Chunk) AppendResults(dst []byte) []byte {
	return c.coder.AppendResults(dst, c.First, c.Results)
}

// DecodeResults sets c.Results to what [Chunk.AppendResults] stored in blob.
// It refuses results that are not for c's entries. On an error c has no results.
//
// Deprecated: Package producer fetches results.
func (c *Chunk) DecodeResults(blob []byte) (err error) {
	c.Results, err = c.coder.DecodeResults(c.Results, blob, c.First, len(c.Entries))
	return err
}

// TypeDecide is the type of the asynq task of store format 1.
//
// Deprecated: Packages producer and worker make and handle all tasks.
const TypeDecide = "hydraq:decide:v1"

// A Ticket is the payload of a task of type [TypeDecide].
//
// Deprecated: Packages producer and worker make and handle all tasks.
type Ticket struct {
	Job   string `json:"job"`
	Chunk int64  `json:"chunk"` // counted from 0
	// Issued is when the chunk began to wait, in Unix milliseconds by the clock of Redis.
	Issued int64 `json:"issued"`
}

// Task returns the asynq task that carries t.
func (t Ticket) Task() *queue.Task {
	payload, _ := json.Marshal(t) // strings and integers always encode
	return queue.NewTask(TypeDecide, payload)
}

// ParseTicket reads the payload of a task of type [TypeDecide].
//
// Deprecated: Packages producer and worker make and handle all tasks.
func ParseTicket(payload []byte) (Ticket, error) {
	var t Ticket
	if err := json.Unmarshal(payload, &t); err != nil {
		return Ticket{}, fmt.Errorf("unreadable task payload: %w", err)
	}
	return t, nil
}
