package config

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"sync"

	"github.com/redis/go-redis/v9"
)

// A server is what Redis says of itself. What it will not say is empty.
type server struct {
	version string
	mode    string // standalone, cluster or sentinel
}

func askServer(ctx context.Context, client redis.UniversalClient) (server, error) {
	// A Redis that cannot save refuses PING as it does writes, and still serves reads.
	if err := client.Ping(ctx).Err(); err != nil && !redis.HasErrorPrefix(err, "MISCONF") {
		return server{}, err
	}
	// No ACL can deny HELLO, but without arguments it needs Redis 6.2.
	hello := redis.NewMapStringInterfaceCmd(ctx, "hello")
	if client.Process(ctx, hello) == nil {
		version, _ := hello.Val()["version"].(string)
		mode, _ := hello.Val()["mode"].(string)
		return server{version, mode}, nil
	}
	info := client.InfoMap(ctx, "server")
	if _, denied := errors.AsType[redis.Error](info.Err()); info.Err() != nil && !denied {
		return server{}, info.Err()
	}
	return server{info.Item("Server", "redis_version"), info.Item("Server", "redis_mode")}, nil
}

func (s server) checkFit() error {
	if s.mode == "sentinel" {
		return errors.New("it is a Sentinel; add ?master_name=NAME to the URL")
	}
	var major, minor int
	if _, err := fmt.Sscanf(s.version, "%d.%d", &major, &minor); err == nil && slices.Compare([]int{major, minor}, []int{6, 2}) < 0 {
		return fmt.Errorf("it is version %s, and hydraq needs 6.2 or later", s.version)
	}
	return nil
}

// WarnOfDataLoss logs one warning if Redis keeps nothing on disk, and one if it
// may evict keys, however many nodes it has. A server that denies INFO or
// CONFIG gets the benefit of the doubt.
func WarnOfDataLoss(ctx context.Context, client redis.UniversalClient, log *slog.Logger) {
	var forgets, evicts sync.Once
	inspect := func(ctx context.Context, node redis.Cmdable) {
		if keepsNothing(ctx, node) {
			forgets.Do(func() {
				log.WarnContext(ctx, "Redis has no persistence, so a restart loses every job; set appendonly yes")
			})
		}
		if policy := evictionPolicy(ctx, node); policy != "" {
			evicts.Do(func() {
				log.WarnContext(ctx, "Redis may evict keys, and verdicts with them; set maxmemory-policy noeviction", "policy", policy)
			})
		}
	}
	cluster, ok := client.(*redis.ClusterClient)
	if !ok {
		inspect(ctx, client)
		return
	}
	// A cluster that cannot list its masters fails the caller's next command.
	_ = cluster.ForEachMaster(ctx, func(ctx context.Context, node *redis.Client) error {
		inspect(ctx, node)
		return nil
	})
}

func keepsNothing(ctx context.Context, node redis.Cmdable) bool {
	appendOnly, known := node.ConfigGet(ctx, "appendonly").Val()["appendonly"]
	return known && appendOnly == "no" && node.ConfigGet(ctx, "save").Val()["save"] == ""
}

// evictionPolicy is empty unless node evicts keys when it is full.
func evictionPolicy(ctx context.Context, node redis.Cmdable) string {
	memory := node.InfoMap(ctx, "memory")
	if policy := memory.Item("Memory", "maxmemory_policy"); policy != "noeviction" && memory.Item("Memory", "maxmemory") != "0" {
		return policy
	}
	return ""
}
