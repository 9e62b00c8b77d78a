package config_test

import (
	"bytes"
	"context"
	"errors"
	"log/slog"
	"path/filepath"
	"strings"
	"testing"

	"github.com/redis/go-redis/v9"

	"hydraq/config"
	"hydraq/internal/test/clitest"
	"hydraq/internal/test/redistest"
)

func connect(t *testing.T, url string, args ...string) (redis.UniversalClient, error) {
	t.Helper()
	args = append([]string{"--redis", url, "--connect-timeout", clitest.Patience.String()}, args...)
	client, err := mustLoad(t, args...).Connect(t.Context(), slog.New(slog.DiscardHandler))
	if err == nil {
		t.Cleanup(func() { _ = client.Close() })
	}
	return client, err
}

// mustConnect also writes keys that lie on different nodes of a cluster.
func mustConnect(t *testing.T, url string, args ...string) redis.UniversalClient {
	t.Helper()
	client, err := connect(t, url, args...)
	if err != nil {
		t.Fatal(err)
	}
	for _, key := range []string{"a", "b", "c"} {
		if err := client.Set(t.Context(), key, "value", 0).Err(); err != nil {
			t.Fatal(err)
		}
	}
	return client
}

func wantRefusal(t *testing.T, want, url string, args ...string) {
	t.Helper()
	_, err := connect(t, url, args...)
	wantError(t, err, want)
}

func TestUnreachableRedis(t *testing.T) {
	t.Parallel()
	addr := redistest.FreeAddr(t)
	silent := redistest.NewProxy(t, redistest.Any(t).Addr)
	silent.Silence()
	socket := "/" + strings.TrimPrefix(filepath.ToSlash(t.TempDir()), "/") + "/s"
	for url, where := range map[string]string{
		"redis://:S@" + addr: "Redis at " + addr,
		"redis://:S@" + addr + "?master_name=m&password=S": `"m" through Sentinel at ` + addr,
		"redis://:S@" + addr + "?addr=" + addr:             "Cluster at " + addr,
		"redis://:S@" + silent.Addr:                        silent.Addr + ": no answer within 1s",
		"rediss://:S@" + silent.Addr:                       silent.Addr + ": no answer within 1s",
		"unix://:S@" + socket:                              socket,
	} {
		t.Run("", func(t *testing.T) {
			t.Parallel()
			_, err := connect(t, strings.NewReplacer(":S@", ":"+secret+"@", "=S", "="+secret).Replace(url), "--connect-timeout=1s")
			wantError(t, err, where, "redis-server", `"hydraq check"`)
		})
	}
}

func TestConnectEndsWithItsContext(t *testing.T) {
	t.Parallel()
	silent := redistest.NewProxy(t, redistest.Any(t).Addr)
	silent.Silence()
	settings := mustLoad(t, "--redis", silent.URL()+"?read_timeout=1h", "--connect-timeout=1h")
	ctx, cancel := context.WithCancel(t.Context())
	ended := make(chan error, 1)
	go func() {
		_, err := settings.Connect(ctx, slog.New(slog.DiscardHandler))
		ended <- err
	}()
	clitest.Eventually(t, "a connection", func() bool { return silent.Accepted() > 0 })
	cancel()
	if err := <-ended; !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want context.Canceled", err)
	}
}

func TestPasswords(t *testing.T) {
	server := redistest.Real(t, "--requirepass", secret+"/@")
	mustConnect(t, "redis://:"+secret+"%2F%40@"+server.Addr+"/3")
	file := clitest.WriteFile(t, "password", secret+"/@\r\n")
	mustConnect(t, server.URL(), "--redis-password-file", file)
	wantRefusal(t, "HYDRAQ_REDIS_PASSWORD", server.URL())
	wantRefusal(t, "is empty", server.URL(), "--redis-password-file", clitest.WriteFile(t, "password", "\n"))

	t.Setenv("HYDRAQ_REDIS_PASSWORD", secret+"/@")
	mustConnect(t, server.URL())
	wantRefusal(t, "cannot log in", "redis://:"+secret+"@"+server.Addr)
	_, err := load(t, "--redis-password-file", file)
	wantError(t, err, "both set")
}

func TestAServerThatEchoesThePassword(t *testing.T) {
	t.Parallel()
	server := redistest.Real(t, "--rename-command", "AUTH", "", "--rename-command", "HELLO", "")
	wantRefusal(t, "unknown command", "redis://:"+secret+"@"+server.Addr)
}

func TestTLS(t *testing.T) {
	t.Parallel()
	server, files := redistest.TLS(t)
	url, ca, cert, key := "rediss://"+server.Addr, "--tls-ca="+files.CA, "--tls-cert="+files.Cert, "--tls-key="+files.Key
	mustConnect(t, url, ca, cert, key)
	mustConnect(t, url, ca, cert, key, "--tls-server-name", redistest.ServerName)
	wantRefusal(t, "cannot trust", url, ca, cert, key, "--tls-server-name", "other.test")
	wantRefusal(t, "--tls-ca", url, cert, key)
	wantRefusal(t, "--tls-cert", url, ca)
	wantRefusal(t, "rediss://", server.URL(), "--connect-timeout=1s")
	wantRefusal(t, "holds no PEM certificate", url, "--tls-ca", files.Key)
}

func TestSentinel(t *testing.T) {
	master := redistest.Real(t, "--requirepass", secret)
	sentinel := redistest.Sentinel(t, master, "sentinel auth-pass "+redistest.MasterName+" "+secret, "requirepass s"+secret)
	url := sentinel.URL() + "?master_name=" + redistest.MasterName
	mustConnect(t, "redis://:s"+secret+"@"+sentinel.Addr+"?master_name="+redistest.MasterName+"&password="+secret)
	wantRefusal(t, "HYDRAQ_SENTINEL_PASSWORD", url)
	wantRefusal(t, "add ?master_name=", "redis://:s"+secret+"@"+sentinel.Addr)

	t.Setenv("HYDRAQ_SENTINEL_PASSWORD", "s"+secret)
	t.Setenv("HYDRAQ_REDIS_PASSWORD", secret)
	mustConnect(t, url)
	wantRefusal(t, "no Sentinel knows", url+"-other")
}

func TestCluster(t *testing.T) {
	t.Parallel()
	nodes := redistest.Cluster(t, "--save", "")
	mustConnect(t, "redis://"+redistest.FreeAddr(t)+"?addr="+nodes[1].Addr)
	if got := warnings(t, mustConnect(t, nodes[0].URL())); strings.Count(got, "no persistence") != 1 {
		t.Errorf("want one warning for three nodes:\n%s", got)
	}
}

func TestOldServersAreRefused(t *testing.T) {
	t.Parallel()
	for _, version := range []string{"5.0.14", "6.0.20"} {
		wantRefusal(t, "version "+version+", and hydraq needs 6.2", redistest.Old(t, version).URL())
	}
	for _, version := range []string{"6.2.0", "6.10.1", "10.0.0"} {
		mustConnect(t, redistest.Old(t, version).URL())
	}
}

func warnings(t *testing.T, client redis.UniversalClient) string {
	var out bytes.Buffer
	config.WarnOfDataLoss(t.Context(), client, slog.New(slog.NewTextHandler(&out, nil)))
	return out.String()
}

func TestWarnings(t *testing.T) {
	t.Parallel()
	if got := warnings(t, mustConnect(t, redistest.Mini(t).URL())); got != "" {
		t.Errorf("miniredis gives %s", got)
	}
	risky := []string{"--save", "", "--maxmemory", "1gb", "--maxmemory-policy", "allkeys-lru"}
	tests := []struct {
		name            string
		args            []string
		forgets, evicts bool
	}{
		{"snapshots", nil, false, false},
		{"append-only file", []string{"--save", "", "--appendonly", "yes"}, false, false},
		{"nothing on disk", []string{"--save", ""}, true, false},
		{"limit without eviction", []string{"--maxmemory", "1gb"}, false, false},
		{"eviction without limit", []string{"--maxmemory-policy", "allkeys-lru"}, false, false},
		{"both", risky, true, true},
		{"CONFIG renamed", append([]string{"--rename-command", "CONFIG", ""}, risky...), false, true},
		{"CONFIG and INFO denied", append(strings.Fields("--user default on nopass ~* +@all -info -config"), risky...), false, false},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			got := warnings(t, mustConnect(t, redistest.Real(t, test.args...).URL()))
			if strings.Contains(got, "no persistence") != test.forgets || strings.Contains(got, "may evict") != test.evicts {
				t.Errorf("got %q", got)
			}
		})
	}
}
