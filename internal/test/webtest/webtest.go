// Package webtest makes HTTP requests to servers that a test has started.
package webtest

import (
	"io"
	"net/http"
	"testing"

	"hydraq/internal/test/clitest"
)

// client uses no proxy, and leaves no connection open.
var client = &http.Client{Timeout: clitest.Patience, Transport: &http.Transport{DisableKeepAlives: true}}

// Get returns the status and the body of the response to a GET.
func Get(t testing.TB, url string) (code int, body string) {
	t.Helper()
	return GetAs(t, "", url)
}

// GetAs is [Get] with another name in the Host header. It still connects to url's host.
func GetAs(t testing.TB, host, url string) (code int, body string) {
	t.Helper()
	return Do(t, http.MethodGet, host, url)
}

// Do is [GetAs] for any method.
func Do(t testing.TB, method, host, url string) (code int, body string) {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), method, url, http.NoBody)
	if err != nil {
		t.Fatal(err)
	}
	request.Host = host
	response, err := client.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return response.StatusCode, string(content)
}
