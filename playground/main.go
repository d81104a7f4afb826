// Command playground builds mdq for the browser, and serves a page on which to try selectors.
//
//	go run ./playground [-port 8080]
package main

import (
	"flag"
	"fmt"
	"net"
	"net/http"
	"os"
	"strconv"
	"time"
)

func main() {
	port := flag.Int("port", 0, "the `port` on 127.0.0.1; 0 takes any free one")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	err := serve(*port)
	fmt.Fprintf(os.Stderr, "playground: %v\n", err)
	os.Exit(1)
}

// serve returns only with an error.
func serve(port int) error {
	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(port)))
	if err != nil {
		return err
	}
	fmt.Fprint(os.Stderr, "Building mdq as WebAssembly...\n")
	built, err := build()
	if err != nil {
		return err
	}
	fmt.Printf("http://%s/\n", listener.Addr())
	server := &http.Server{Handler: newSite(built), ReadHeaderTimeout: 10 * time.Second}
	return server.Serve(listener)
}
