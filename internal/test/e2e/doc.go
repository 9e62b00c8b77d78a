// Package e2e tests the queue from outside, with the built binary, real
// processes and a real Redis. It holds only tests.
package e2e
