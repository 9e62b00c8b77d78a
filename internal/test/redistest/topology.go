package redistest

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"hydraq/internal/test/clitest"
)

// Cluster starts a cluster of three masters and returns them once it is up.
func Cluster(t testing.TB, args ...string) []*Server {
	t.Helper()
	const slots = 16384
	nodes := make([]*Server, 3)
	for i := range nodes {
		nodes[i] = Real(t, append([]string{"--cluster-enabled", "yes"}, args...)...)
		client := nodes[i].Client()
		must(t, client.ClusterAddSlotsRange(t.Context(), i*slots/len(nodes), (i+1)*slots/len(nodes)-1).Err())
		for _, earlier := range nodes[:i] {
			must(t, client.ClusterMeet(t.Context(), host, earlier.Port()).Err())
		}
	}
	for _, node := range nodes {
		client := node.Client()
		clitest.Eventually(t, "the cluster to form", func() bool {
			return strings.Contains(client.ClusterInfo(t.Context()).Val(), "cluster_state:ok")
		})
	}
	return nodes
}

// MasterName is the name under which a [Sentinel] knows its master.
const MasterName = "hydra"

// Sentinel starts a Sentinel that watches master and may fail it over by
// itself. The lines are added to its configuration.
func Sentinel(t testing.TB, master *Server, lines ...string) *Server {
	t.Helper()
	config := slices.Concat([]string{
		fmt.Sprintf("sentinel monitor %s %s %s 1", MasterName, host, master.Port()),
		fmt.Sprintf("sentinel down-after-milliseconds %s 3000", MasterName),
		fmt.Sprintf("sentinel failover-timeout %s 10000", MasterName),
	}, lines)
	return start(t, func(port string) []string {
		return []string{clitest.WriteFile(t, "sentinel.conf", strings.Join(config, "\n")), "--sentinel", "--port", port}
	})
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
