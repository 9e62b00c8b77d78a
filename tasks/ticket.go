package tasks

import (
	"encoding/json"
	"fmt"
	"time"

	"github.com/hibiken/asynq"
)

// TypeDecide is the type of the asynq task that asks for one chunk to be decided.
const TypeDecide = "hydraq:decide:v1"

const (
	// asynq has no task without a timeout. The limits on time are for each word.
	taskTimeout = 10 * 365 * 24 * time.Hour
	// Tries are counted for each chunk, not by asynq. These only keep the task
	// of a dead worker out of the archive, where it would outlive its job.
	taskRetries = 25
)

// A Ticket is the payload of a task. It only names work, and grants no right
// to it, so a ticket that is stale or delivered twice is harmless.
type Ticket struct {
	Job   string `json:"job"`
	Chunk int64  `json:"chunk"` // counted from 0
	// Issued is when the chunk began to wait, in Unix milliseconds by the clock of Redis.
	Issued int64 `json:"issued"`
}

// Task returns the task that carries t.
func (t Ticket) Task() *asynq.Task {
	payload, _ := json.Marshal(t) // strings and integers always encode
	return asynq.NewTask(TypeDecide, payload, asynq.Timeout(taskTimeout), asynq.MaxRetry(taskRetries))
}

// ParseTicket reads the payload of a task of type [TypeDecide].
func ParseTicket(payload []byte) (Ticket, error) {
	var t Ticket
	if err := json.Unmarshal(payload, &t); err != nil {
		return Ticket{}, fmt.Errorf("unreadable task payload: %w", err)
	}
	return t, nil
}
