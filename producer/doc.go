// Package producer cuts a corpus into chunks, submits them to Redis as a job,
// and follows, collects and manages jobs. Package worker decides them.
package producer
