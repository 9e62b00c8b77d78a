package redistest_test

import (
	"strings"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"

	"hydraq/internal/test/clitest"
	"hydraq/internal/test/redistest"
)

func TestRestartKeepsOnlyWhatIsDurable(t *testing.T) {
	t.Parallel()
	for want, server := range map[string]*redistest.Server{"kept": redistest.Durable(t), "": redistest.Real(t)} {
		client := server.Client()
		if err := client.Set(t.Context(), "key", "kept", 0).Err(); err != nil {
			t.Fatal(err)
		}
		server.Restart()
		if got, err := client.MGet(t.Context(), "key").Result(); err != nil || (got[0] == "kept") != (want == "kept") {
			t.Errorf("after a restart the key is %v, %v; want %q", got, err, want)
		}
	}
}

func TestKeysExpireInMiniredis(t *testing.T) {
	t.Parallel()
	client := redistest.Mini(t).Client()
	if err := client.Set(t.Context(), "key", "value", 50*time.Millisecond).Err(); err != nil {
		t.Fatal(err)
	}
	clitest.Eventually(t, "the key to expire", func() bool { return client.Exists(t.Context(), "key").Val() == 0 })
}

func TestProxyFailsAndRecovers(t *testing.T) {
	t.Parallel()
	proxy := redistest.NewProxy(t, redistest.Any(t).Addr)
	client := redis.NewClient(&redis.Options{Addr: proxy.Addr, MaxRetries: -1, ReadTimeout: 300 * time.Millisecond})
	defer client.Close()
	answers := func() bool { return client.Ping(t.Context()).Err() == nil }
	for name, fail := range map[string]func(){"Cut": proxy.Cut, "Silence": proxy.Silence} {
		clitest.Eventually(t, "an answer through the proxy", answers)
		fail()
		if onOld, onNew := answers(), answers(); onOld || onNew {
			t.Errorf("Redis answers after %s", name)
		}
		proxy.Restore()
	}
	clitest.Eventually(t, "an answer through the proxy", answers)
}

func TestCallProxyLosesOneRequestOrReply(t *testing.T) {
	t.Parallel()
	server := redistest.Real(t)
	direct, ctx := server.Client(), t.Context()
	proxy := redistest.NewCallProxy(t, server.Addr)
	client := redis.NewClient(&redis.Options{Addr: proxy.Addr, MaxRetries: -1, ReadTimeout: clitest.Patience})
	defer client.Close()
	twoWrites := func(p redis.Pipeliner) error {
		p.Set(ctx, "large", strings.Repeat("x", 1<<20), 0)
		return p.Incr(ctx, "count").Err()
	}
	for name, call := range map[string]func() error{
		"incr":                func() error { return client.Incr(ctx, "count").Err() },
		"set incr":            func() error { _, err := client.Pipelined(ctx, twoWrites); return err },
		"multi set incr exec": func() error { _, err := client.TxPipelined(ctx, twoWrites); return err },
	} {
		for loss, want := range map[redistest.Loss]string{redistest.Request: "1", redistest.Reply: "2"} {
			client.Set(ctx, "count", 0, 0)
			proxy.Arm(redistest.Fault{Call: 2, Lose: loss})
			first, second := call(), call()
			if count := direct.Get(ctx, "count").Val(); first != nil || second == nil || count != want || proxy.Struck() != name {
				t.Errorf("%s, losing the %s: got %v, %v, the count %s and the call %q", name, loss, first, second, count, proxy.Struck())
			}
		}
	}
	proxy.Arm(redistest.Fault{Call: 1, Lose: redistest.Reply, StayCut: true})
	if struck, next := client.Ping(ctx), client.Ping(ctx); struck.Err() == nil || next.Err() == nil || len(proxy.Calls()) != 1 {
		t.Errorf("the link did not stay cut: %q", proxy.Calls())
	}
}
