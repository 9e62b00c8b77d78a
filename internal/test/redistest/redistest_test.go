package redistest_test

import (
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
