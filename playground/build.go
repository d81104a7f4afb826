package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const wasmPackage = "github.com/mdq/mdq/playground/wasm"

// builtFiles are the parts of the page that come from the Go toolchain.
type builtFiles struct {
	engine []byte // mdq as WebAssembly
	loader []byte // Go's wasm_exec.js, which must be of the version that compiled the engine
}

func build() (builtFiles, error) {
	engine, err := compileEngine()
	if err != nil {
		return builtFiles{}, err
	}
	goroot, err := goForBrowser("env", "GOROOT")
	if err != nil {
		return builtFiles{}, err
	}
	loader, err := os.ReadFile(filepath.Join(goroot, "lib", "wasm", "wasm_exec.js"))
	return builtFiles{engine: engine, loader: loader}, err
}

func compileEngine() ([]byte, error) {
	folder, err := os.MkdirTemp("", "mdq-playground")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "mdq.wasm")
	_, err = goForBrowser("build", "-ldflags=-s -w", "-o", path, wasmPackage)
	if err != nil {
		return nil, fmt.Errorf("%w; the playground needs Go, and runs in a checkout of mdq", err)
	}
	return os.ReadFile(path)
}

// goForBrowser runs the go command for js/wasm, and returns what it prints.
func goForBrowser(args ...string) (string, error) {
	command := exec.Command("go", args...)
	command.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm")
	command.Stderr = os.Stderr
	printed, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w", args[0], err)
	}
	return strings.TrimSpace(string(printed)), nil
}
