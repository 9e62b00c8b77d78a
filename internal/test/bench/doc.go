// Package bench measures every figure in docs/performance.md. Each is a ratio
// of two things that are run side by side, so that it carries to other machines.
// It runs on Linux, on two cores, and needs redis-server, wc and taskset:
//
//	go test ./internal/test/bench -bench . -benchtime 1x -timeout 30m
//
// With -plot FILE.png it also draws time against length for both engines.
package bench
