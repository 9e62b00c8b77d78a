package store

// The head of a job has the same name, and the field "format", in every version
// of the format. So a job in an unknown version is found, and can be refused.
func (s *Store) headKey(id string) string { return "hydraq:" + s.namespace + ":job:{" + id + "}" }

// jobParts are the other keys of a job, in the order in which prelude.lua names them.
var jobParts = [...]string{
	"chunks", "inputs", "results", "waiting", "leases", "holders", "losses", "failures", "submitters",
}

func (s *Store) partKey(id, part string) string { return s.headKey(id) + ":v1:" + part }

// jobKeys returns all the keys of a job. They share one Cluster slot.
func (s *Store) jobKeys(id string) []string {
	keys := append(make([]string, 0, 1+len(jobParts)), s.headKey(id))
	for _, part := range jobParts {
		keys = append(keys, s.partKey(id, part))
	}
	return keys
}

func (s *Store) sharedKey(name string) string { return "hydraq:" + s.namespace + ":v1:" + name }

func (s *Store) watchedKey() string { return s.sharedKey("watched") }

func (s *Store) sweepKey() string { return s.sharedKey("sweep") }

func (s *Store) workerKeys() []string {
	return []string{s.sharedKey("{workers}:leases"), s.sharedKey("{workers}:info")}
}

// queueName returns the name of an asynq queue.
func (s *Store) queueName(lane string) string { return s.sharedKey(lane) }
