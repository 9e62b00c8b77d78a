package store

import (
	"context"
	"errors"
	"fmt"

	"github.com/hibiken/asynq"

	"hydraq/tasks"
)

// There is a queue for each priority, and one before them all for chunks that a
// worker had begun, which must not wait behind a whole job a second time.
const redoLane = "redo"

// Queues returns the asynq queues of the namespace, with their strict priorities.
func (s *Store) Queues() map[string]int {
	priorities := tasks.Priorities()
	queues := map[string]int{s.queueName(redoLane): len(priorities) + 1}
	for i, priority := range priorities {
		queues[s.queueName(string(priority))] = len(priorities) - i
	}
	return queues
}

func (s *Store) enqueue(ctx context.Context, client *asynq.Client, lane string, ticket tasks.Ticket) error {
	if _, err := client.EnqueueContext(ctx, ticket.Task(), asynq.Queue(s.queueName(lane))); err != nil {
		return jobError(ticket.Job, fmt.Errorf("enqueueing a chunk: %w", explain(err)))
	}
	return nil
}

// oldestTicket returns when the ticket at the front of a queue was issued, or
// latest if that is earlier or the queue is empty.
func (s *Store) oldestTicket(lane string, latest int64) (int64, error) {
	front, err := asynq.NewInspectorFromRedisClient(s.redis).ListPendingTasks(s.queueName(lane), asynq.PageSize(1))
	if err != nil && !errors.Is(err, asynq.ErrQueueNotFound) {
		return 0, fmt.Errorf("reading the %s queue: %w", lane, explain(err))
	}
	if len(front) == 0 {
		return latest, nil
	}
	ticket, _ := tasks.ParseTicket(front[0].Payload) // a foreign task tells nothing, and neither does time 0
	return min(ticket.Issued, latest), nil
}
