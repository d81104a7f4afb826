package main

import (
	"bytes"
	"embed"
	"io/fs"
	"net/http"
	"time"
)

//go:embed page
var embedded embed.FS

// policy lets the page load only its own files, and run no inline script.
const policy = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'; connect-src 'self'; " +
	"style-src 'self'; img-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

// newSite serves the page's files, and nothing from the disk.
func newSite(built builtFiles) http.Handler {
	page, _ := fs.Sub(embedded, "page") // this fails only for a name that is not a path
	routes := http.NewServeMux()
	routes.Handle("GET /", http.FileServerFS(page))
	routes.Handle("GET /mdq.wasm", fileHandler(built.engine))
	routes.Handle("GET /wasm_exec.js", fileHandler(built.loader))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", policy)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cache-Control", "no-store") // the next run on this port may have another engine
		routes.ServeHTTP(w, r)
	})
}

func fileHandler(content []byte) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		http.ServeContent(w, r, r.URL.Path, time.Time{}, bytes.NewReader(content))
	}
}
