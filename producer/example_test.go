package producer_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"log/slog"

	"github.com/alicebob/miniredis/v2"
	"github.com/redis/go-redis/v9"

	"hydraq/core"
	"hydraq/producer"
	"hydraq/tasks"
	"hydraq/worker"
)

// words is a [producer.Source].
type words []string

func (w *words) Next(e *tasks.Entry) error {
	if len(*w) == 0 {
		return io.EOF
	}
	*e, *w = tasks.Entry{Kind: core.KindWord, Word: []byte((*w)[0])}, (*w)[1:]
	return nil
}

func Example() {
	check := func(err error) {
		if err != nil {
			log.Fatal(err)
		}
	}
	server, err := miniredis.Run() // in place of a real Redis
	check(err)
	defer server.Close()
	rdb := redis.NewClient(&redis.Options{Addr: server.Addr()})
	defer rdb.Close()

	ctx, stop := context.WithCancel(context.Background())
	stopped := make(chan error)
	go func() { stopped <- worker.Run(ctx, worker.Config{Redis: rdb, Namespace: "default", Concurrency: 2}) }()

	client, err := producer.NewClient(rdb, "default", slog.Default())
	check(err)
	receipt, err := client.Submit(ctx, producer.Request{}, &words{"[p, a2 t]", "[p, a2]"})
	check(err)
	job, err := client.Job(ctx, receipt.ID)
	check(err)
	check(job.Collect(ctx, producer.CollectOptions{Wait: true}, func(chunk *tasks.Chunk) error {
		for record := range chunk.Records() {
			fmt.Printf("%s is %s\n", record.Word, record.Verdict)
		}
		return nil
	}))
	fmt.Println(job.Status().State)

	stop()
	check(<-stopped)
	// Output:
	// [p, a2 t] is trivial
	// [p, a2] is nontrivial
	// done
}
