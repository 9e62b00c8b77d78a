// Zero uses hydraq from another module, and fills in as little as it can.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"hydraq/config"
	"hydraq/core"
	"hydraq/producer"
	"hydraq/tasks"
	"hydraq/worker"
)

// words is a source whose entries have no Kind.
type words []string

func (w *words) Next(e *tasks.Entry) error {
	if len(*w) == 0 {
		return io.EOF
	}
	*e, *w = tasks.Entry{Word: []byte((*w)[0])}, (*w)[1:]
	return nil
}

func main() {
	ctx, stop := context.WithCancel(context.Background())

	check(worker.Check(ctx, &words{"[p, a2 t]"}, core.Options{}, 0, func(record *tasks.Record) error {
		fmt.Println("here:", record.N, record.Verdict)
		return nil
	}))

	built := tasks.Chunk{
		First:   7,
		Entries: []tasks.Entry{{Word: []byte("a1 t")}, {ID: "x", Kind: core.KindMember, Word: []byte("a2")}},
		Results: []core.Result{{Verdict: core.Nontrivial}, {Verdict: core.Nonmember, Value: "-1"}},
	}
	var decoded tasks.Chunk
	check(decoded.DecodeEntries(built.AppendEntries(nil)))
	check(decoded.DecodeResults(built.AppendResults(nil)))
	show("decoded:", &decoded)

	settings := config.Settings{Redis: config.Secret(os.Args[1]), RedisPassword: config.Secret(os.Args[2])}
	rdb, err := settings.Connect(ctx, settings.Logger(os.Stderr))
	check(err)
	stopped := make(chan error)
	go func() { stopped <- worker.Run(ctx, worker.Config{Redis: rdb}) }()
	client, err := producer.NewClient(rdb, settings.Namespace, nil)
	check(err)
	receipt, err := client.Submit(ctx, producer.Request{}, &words{"[p, a2 t]", "[p, a2]"})
	check(err)
	job, err := client.Job(ctx, receipt.ID)
	check(err)
	check(job.Collect(ctx, producer.CollectOptions{Wait: true}, func(chunk *tasks.Chunk) error {
		show("queued:", chunk)
		return nil
	}))
	fmt.Println(job.Status().State)
	stop()
	check(<-stopped)
}

func show(label string, chunk *tasks.Chunk) {
	for r := range chunk.Records() {
		fmt.Printf("%s %d %q %s %q %s %q\n", label, r.N, r.ID, r.Kind, r.Word, r.Verdict, r.Value)
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
