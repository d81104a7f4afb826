package main

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestTheSiteHasOnlyThePage(t *testing.T) {
	site := newSite(builtFiles{engine: []byte("\x00asm"), loader: []byte("// loader")})
	for _, c := range []struct {
		method, path string
		status       int
		contentType  string
	}{
		{"GET", "/", http.StatusOK, "text/html"},
		{"GET", "/worker.js", http.StatusOK, "javascript"},
		{"GET", "/wasm_exec.js", http.StatusOK, "javascript"},
		{"GET", "/mdq.wasm", http.StatusOK, "application/wasm"},
		{"GET", "/site.go", http.StatusNotFound, "text/plain"},
		{"POST", "/", http.StatusMethodNotAllowed, "text/plain"},
	} {
		response := httptest.NewRecorder()
		site.ServeHTTP(response, httptest.NewRequest(c.method, c.path, nil))
		header := response.Header()
		if response.Code != c.status || !strings.Contains(header.Get("Content-Type"), c.contentType) {
			t.Errorf("%s %s: status %d, %s", c.method, c.path, response.Code, header.Get("Content-Type"))
		}
		if !strings.HasPrefix(header.Get("Content-Security-Policy"), "default-src 'none'") {
			t.Errorf("%s %s has no policy", c.method, c.path)
		}
	}
}
