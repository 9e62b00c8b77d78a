// Package compat tests that what was written against the release at commit
// 05f68dc keeps working, and that another module can use this one.
//
// The files in testdata/released are that release's own output. To make them again:
//
//	git worktree add /tmp/released 05f68dc
//	go test ./internal/test/compat -released /tmp/released
package compat
