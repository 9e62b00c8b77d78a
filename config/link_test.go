package config_test

import (
	"context"
	"errors"
	"net"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"

	"hydraq/config"
	"hydraq/internal/test/clitest"
	"hydraq/internal/test/redistest"
)

// silence is the read_timeout of these tests.
const silence = time.Second

// throughProxy connects to each kind of server by way of a proxy.
var throughProxy = map[string]func(*testing.T) (redis.UniversalClient, *redistest.Proxy){
	"single": func(t *testing.T) (redis.UniversalClient, *redistest.Proxy) {
		proxy := redistest.NewProxy(t, redistest.Real(t).Addr)
		return mustConnect(t, proxy.URL()+"?read_timeout=1s"), proxy
	},
	"TLS": func(t *testing.T) (redis.UniversalClient, *redistest.Proxy) {
		server, files := redistest.TLS(t, "--tls-auth-clients", "no")
		proxy := redistest.NewProxy(t, server.Addr)
		return mustConnect(t, "rediss://"+proxy.Addr+"?read_timeout=1s&dialer_retries=1&max_retries=1", "--tls-ca", files.CA), proxy
	},
	"Sentinel": func(t *testing.T) (redis.UniversalClient, *redistest.Proxy) {
		proxy := redistest.NewProxy(t, redistest.Real(t).Addr)
		sentinel := redistest.Sentinel(t, &redistest.Server{Addr: proxy.Addr})
		return mustConnect(t, sentinel.URL()+"?read_timeout=1s&master_name="+redistest.MasterName), proxy
	},
	"Cluster": func(t *testing.T) (redis.UniversalClient, *redistest.Proxy) {
		proxy := redistest.NewProxy(t, "")
		host, port, _ := net.SplitHostPort(proxy.Addr)
		node := redistest.Real(t, "--cluster-enabled", "yes", "--cluster-announce-ip", host, "--cluster-announce-port", port)
		proxy.Retarget(node.Addr)
		admin := node.Client()
		admin.ClusterAddSlotsRange(t.Context(), 0, 16383)
		clitest.Eventually(t, "the cluster to form", func() bool { return admin.Set(t.Context(), "a", "", 0).Err() == nil })
		return mustConnect(t, proxy.URL()+"?read_timeout=1s"), proxy
	},
}

func TestTimeoutsAreForSilenceAndNotForSize(t *testing.T) {
	t.Parallel()
	for kind, connect := range throughProxy {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			client, proxy := connect(t)
			ctx, cancel := context.WithTimeout(t.Context(), clitest.Patience)
			defer cancel()

			const rate = 1 << 20
			value := strings.Repeat("x", 2*rate)
			proxy.Limit(rate)
			start := time.Now()
			if err := client.Set(ctx, "a", value, 0).Err(); err != nil {
				t.Fatalf("a slow write: %v", err)
			}
			if got, err := client.Get(ctx, "a").Result(); got != value || time.Since(start) < 4*silence {
				t.Fatalf("a slow read gives %d bytes and %v after %v", len(got), err, time.Since(start))
			}

			transaction := client.TxPipeline()
			transaction.Set(ctx, "a", value, 0)
			if _, err := transaction.Exec(ctx); err != nil {
				t.Fatalf("a slow write in a transaction: %v", err)
			}

			brief, cancel := context.WithTimeout(ctx, silence/2)
			defer cancel()
			if err := client.Get(brief, "a").Err(); !errors.Is(err, context.DeadlineExceeded) {
				t.Errorf("a slow read past its context's deadline gives %v", err)
			}

			proxy.Limit(0)
			proxy.Silence()
			if err := client.Get(ctx, "a").Err(); err == nil || ctx.Err() != nil {
				t.Errorf("a read from a silent link gives %v, and its context %v", err, ctx.Err())
			}
		})
	}
}

func TestAFrozenServerEndsAWriteWithoutBlamingItsContext(t *testing.T) {
	t.Parallel()
	server := redistest.Real(t)
	// Not mustConnect: on a busy machine any write may miss such a timeout, and only Connect tries again.
	client, err := connect(t, server.URL()+"?write_timeout=20ms&max_retries=-1")
	if err != nil {
		t.Fatal(err)
	}
	server.Process().Freeze()
	ctx, cancel := context.WithTimeout(t.Context(), clitest.Patience)
	defer cancel()
	err = client.Set(ctx, "a", make([]byte, 64<<20), 0).Err()
	if wantError(t, err, "fell silent"); errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("%v passes for the end of the context", err)
	}
}

func TestWaitingForRedisIsNoSilence(t *testing.T) {
	t.Parallel()
	client, ctx := mustConnect(t, redistest.Real(t).URL()+"?read_timeout=1s"), t.Context()
	subscription := client.Subscribe(ctx, "news")
	defer subscription.Close()
	if _, err := subscription.Receive(ctx); err != nil {
		t.Fatal(err)
	}
	popped := make(chan error)
	go func() {
		err := client.BLPop(ctx, 2*silence, "nothing").Err()
		client.Publish(ctx, "news", "late")
		popped <- err
	}()
	if _, err := subscription.ReceiveMessage(ctx); err != nil {
		t.Errorf("a subscription gives %v", err)
	}
	if err := <-popped; !errors.Is(err, redis.Nil) {
		t.Errorf("a blocking command gives %v", err)
	}
}

func TestOneRefusalFromAReplicaRenewsEveryConnection(t *testing.T) {
	t.Parallel()
	ctx := t.Context()
	const write = "return redis.call('SET', KEYS[1], 1)"
	for name, call := range map[string]func(redis.UniversalClient) error{
		"command": func(c redis.UniversalClient) error { return c.Set(ctx, "a", 1, 0).Err() },
		"script that rewords the error": func(c redis.UniversalClient) error {
			return c.Eval(ctx, "local r = redis.pcall('SET', KEYS[1], 1) return r.err and {err = 'ERR no: ' .. r.err} or r", []string{"a"}).Err()
		},
		"transaction": func(c redis.UniversalClient) error {
			_, err := c.TxPipelined(ctx, func(tx redis.Pipeliner) error { return tx.Set(ctx, "a", 1, 0).Err() })
			return err
		},
		"script late in a transaction": func(c redis.UniversalClient) error {
			_, err := c.TxPipelined(ctx, func(tx redis.Pipeliner) error {
				tx.Get(ctx, "a")
				return tx.Eval(ctx, write, []string{"a"}).Err()
			})
			return err
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			master, replica := redistest.Replicated(t)
			front := redistest.NewProxy(t, master.Addr)
			client := mustConnect(t, front.URL()+"?max_retries=-1&min_idle_conns=5")
			if err := call(client); err != nil {
				t.Fatal(err)
			}
			// The pool keeps five besides the one in use. One that it dialled late would lead to the new master.
			clitest.Eventually(t, "a full pool", func() bool { return front.Accepted() > 5 && client.PoolStats().IdleConns > 5 })
			front.Retarget(replica.Addr)
			redistest.SwapRoles(t, master, replica)
			wantError(t, call(client), "READONLY")
			if err := call(client); err != nil {
				t.Errorf("the next call: %v", err)
			}
		})
	}
}

func TestADiscardedTransactionNamesItsCause(t *testing.T) {
	t.Parallel()
	client, ctx := mustConnect(t, redistest.Real(t).URL()), t.Context()
	client.ConfigSet(ctx, "maxmemory", "1")
	_, err := client.TxPipelined(ctx, func(tx redis.Pipeliner) error { return tx.Set(ctx, "a", 1, 0).Err() })
	wantError(t, err, "OOM")
}

func TestMaxClientsIsNamed(t *testing.T) {
	t.Parallel()
	socket := filepath.Join(t.TempDir(), "s")
	server := redistest.Real(t, "--maxclients", "1", "--unixsocket", socket)
	holder := server.Client()
	if err := holder.Ping(t.Context()).Err(); err != nil {
		t.Fatal(err)
	}
	for _, url := range []string{server.URL(), "redis://:" + secret + "@" + server.Addr + "/1", "unix://" + socket} {
		_, err := connect(t, url, "--connect-timeout=2s")
		if wantError(t, err, "max number of clients", "maxclients"); strings.Contains(err.Error(), "TLS") {
			t.Errorf("wrong advice: %v", err)
		}
	}
	time.AfterFunc(time.Second, func() { _ = holder.Close() })
	mustConnect(t, server.URL())
}

func TestConnectWaitsForRedisToListen(t *testing.T) {
	t.Parallel()
	server := redistest.Real(t)
	sentinel := redistest.Sentinel(t, server)
	tunnel := redistest.NewProxy(t, server.Addr)
	server.Kill()
	sentinel.Kill()
	urls := []string{server.URL(), tunnel.URL(), sentinel.URL() + "?master_name=" + redistest.MasterName}
	outcomes := make(chan error)
	for _, url := range urls {
		go func() {
			client, err := config.Settings{Redis: config.Secret(url), ConnectTimeout: clitest.Patience}.Connect(t.Context(), nil)
			if err == nil {
				err = client.Close()
			}
			outcomes <- err
		}()
	}
	time.Sleep(3 * time.Second) // go-redis's own retries are over by then
	server.Restart()
	sentinel.Restart()
	for range urls {
		if err := <-outcomes; err != nil {
			t.Error(err)
		}
	}
}
