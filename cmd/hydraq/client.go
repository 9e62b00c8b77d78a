package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/redis/go-redis/v9"

	"hydraq/producer"
)

// withClient connects for the length of use, and gives its error the right exit code.
func (a *app) withClient(ctx context.Context, use func(*producer.Client) error) error {
	rdb, err := a.connect(ctx)
	if err != nil {
		return err
	}
	return a.useClient(rdb, use)
}

// useClient is withClient for a connection that is made already. It closes rdb.
func (a *app) useClient(rdb redis.UniversalClient, use func(*producer.Client) error) error {
	defer rdb.Close()
	client, err := producer.NewClient(rdb, a.settings.Namespace, a.log)
	if err != nil {
		return err
	}
	return a.withExitCode(use(client))
}

// withExitCode gives an error of a [producer.Client] its exit code.
func (a *app) withExitCode(err error) error {
	if _, marked := errors.AsType[*exitError](err); marked {
		return err
	}
	switch {
	case errors.Is(err, producer.ErrNoSuchJob):
		return exitWith(exitNoSuchJob, fmt.Errorf("%w in namespace %s", err, a.settings.Namespace))
	case errors.Is(err, producer.ErrCancelled):
		return exitWith(exitJobFailed, err)
	case errors.Is(err, producer.ErrConflict):
		return usageError(fmt.Errorf("%w\nChoose another --id, or delete that job first.", err)) //nolint:revive,staticcheck // a message for users
	default:
		return err
	}
}

// withJob is withClient for a command on one job.
func (a *app) withJob(ctx context.Context, id string, use func(*producer.Client, *producer.Job) error) error {
	return a.withClient(ctx, func(client *producer.Client) error {
		job, err := client.Job(ctx, id)
		if err != nil {
			return err
		}
		return use(client, job)
	})
}
