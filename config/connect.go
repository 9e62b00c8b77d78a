package config

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"
)

// Connect returns a client of a Redis that answers and is recent enough, or
// fails within the connect timeout and says what to try. The caller closes the
// client. The log of go-redis, which is one for the whole process, goes to log
// at the debug level from then on.
func (s Settings) Connect(ctx context.Context, log *slog.Logger) (redis.UniversalClient, error) {
	if s.redis == nil {
		return nil, errors.New("connect to Redis: the settings did not come from Load")
	}
	redis.SetLogger(clientLog{log})
	ctx, cancel := context.WithTimeoutCause(ctx, s.redis.connectTimeout, silenceError{s.redis.connectTimeout})
	defer cancel()
	return s.redis.connect(ctx, s.redis.url)
}

func (r *redisSettings) connect(ctx context.Context, u redisURL) (redis.UniversalClient, error) {
	client, err := r.newClient(u)
	if err != nil {
		return nil, err
	}
	server, err := identify(ctx, client)
	if err != nil {
		err = connectError(u, err)
	} else if err = server.checkFit(); err != nil {
		err = fmt.Errorf("cannot use %s: %w", u, err)
	} else if server.mode != "cluster" || u.single == nil || u.single.Network == "unix" {
		return client, nil
	}
	_ = client.Close() // it has written nothing
	if err != nil {
		return nil, err
	}
	// The one address that we were given is a node of a cluster.
	options, err := redis.ParseClusterURL(u.text)
	if err != nil {
		return nil, fmt.Errorf("%s is a cluster: %w", u, err)
	}
	return r.connect(ctx, redisURL{text: u.text, cluster: options})
}

// identify returns as soon as ctx ends, which a read in go-redis does not.
// Closing the client then ends the read. The context must have a deadline.
func identify(ctx context.Context, client redis.UniversalClient) (server, error) {
	type answer struct {
		server server
		err    error
	}
	answers := make(chan answer, 1)
	go func() {
		s, err := askServer(ctx, client)
		answers <- answer{s, err}
	}()
	select {
	case a := <-answers:
		// A read that shares ctx's deadline can time out just before ctx ends.
		if deadline, _ := ctx.Deadline(); a.err == nil || ctx.Err() == nil && time.Now().Before(deadline) {
			return a.server, a.err
		}
	case <-ctx.Done():
	}
	<-ctx.Done()
	return server{}, context.Cause(ctx)
}

type silenceError struct{ waited time.Duration }

func (e silenceError) Error() string { return "no answer within " + e.waited.String() }

const (
	startAdvice = `Start one with "redis-server --appendonly yes" or "docker compose up -d", or name another with --redis URL.
"hydraq check" decides words on this machine, and needs no Redis.`
	trustAdvice = "Name its authority with --tls-ca, or the name in its certificate with --tls-server-name."
)

func connectError(u redisURL, err error) error {
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	_, refused := errors.AsType[redis.Error](err)
	netErr, _ := errors.AsType[*net.OpError](err)
	switch {
	case u.sentinel != nil && errors.Is(err, redis.Nil):
		return fmt.Errorf("cannot use %s: no Sentinel knows a master of that name", u)
	case redis.IsAuthError(err):
		return fmt.Errorf("cannot log in to %s: %w\n%s", u, err, loginAdvice(u))
	case refused:
		return fmt.Errorf("cannot use %s: %s", u, withoutArguments(err.Error()))
	case untrusted:
		return fmt.Errorf("cannot trust %s: %w\n%s", u, err, trustAdvice)
	case netErr != nil && netErr.Op == "dial":
		return fmt.Errorf("cannot reach %s: %w\n%s", u, err, startAdvice)
	case u.usesTLS():
		return fmt.Errorf("cannot reach %s: %w\nIf it runs, it may want a client certificate (--tls-cert, --tls-key), or no TLS (redis://).\n%s", u, err, startAdvice)
	default:
		return fmt.Errorf("cannot reach %s: %w\nIf it runs, it may want TLS (rediss://).\n%s", u, err, startAdvice)
	}
}

func loginAdvice(u redisURL) string {
	if u.sentinel != nil {
		return "The master's password goes in HYDRAQ_REDIS_PASSWORD and its user in ?username=; the Sentinels' password goes in HYDRAQ_SENTINEL_PASSWORD."
	}
	return "Give the password in HYDRAQ_REDIS_PASSWORD or --redis-password-file, and a user as USER@ before the host."
}

// withoutArguments cuts Redis's reply to an unknown command where it begins to
// quote the arguments, since those of AUTH are secret.
func withoutArguments(message string) string {
	message, _, _ = strings.Cut(message, ", with args beginning with")
	return message
}

// clientLog demotes go-redis's log, which has a line for every failed dial.
// The failures that matter also come back as errors.
type clientLog struct{ log *slog.Logger }

func (c clientLog) Printf(ctx context.Context, format string, args ...any) {
	if c.log.Enabled(ctx, slog.LevelDebug) {
		c.log.DebugContext(ctx, "go-redis", "detail", withoutArguments(fmt.Sprintf(format, args...)))
	}
}
