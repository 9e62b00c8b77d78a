// Package queue carries tickets from whoever has work to the workers.
package queue
