// Command release builds the archives of a release, with their checksums.
//
//	go run ./tools/release [-version v1.0.0] [-out dist] [-targets linux/amd64,...]
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const module = "github.com/mdq/mdq"

func main() {
	version := flag.String("version", "", "the version; by default, what git describe says")
	out := flag.String("out", "dist", "the `folder` to write")
	targets := flag.String("targets", "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64", "the systems to build for")
	flag.Parse()
	if err := release(*version, *out, strings.Split(*targets, ",")); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(version, out string, targets []string) error {
	if version == "" {
		described, err := exec.Command("git", "describe", "--tags", "--always", "--dirty").Output()
		if err != nil {
			return fmt.Errorf("git describe: %w; give -version", err)
		}
		version = strings.TrimSpace(string(described))
	}
	shared, err := sharedFiles(version)
	err = errors.Join(err, os.MkdirAll(out, 0o755))
	if err != nil {
		return err
	}
	var checksums strings.Builder
	for _, target := range targets {
		system, arch, _ := strings.Cut(target, "/")
		binary, err := build(version, system, arch)
		if err != nil {
			return fmt.Errorf("building for %s: %w", target, err)
		}
		folder := strings.Join([]string{"mdq", version, system, arch}, "_")
		name, pack := folder+".tar.gz", packTar
		if system == "windows" {
			name, pack = folder+".zip", packZip
		}
		archive, err := pack(folder, append([]file{binary}, shared...))
		err = errors.Join(err, os.WriteFile(filepath.Join(out, name), archive, 0o644))
		if err != nil {
			return err
		}
		fmt.Fprintf(&checksums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Println(filepath.Join(out, name))
	}
	return os.WriteFile(filepath.Join(out, "checksums.txt"), []byte(checksums.String()), 0o644)
}

func build(version, system, arch string) (file, error) {
	dir, err := os.MkdirTemp("", "mdq-release")
	if err != nil {
		return file{}, err
	}
	defer os.RemoveAll(dir)
	binary := file{name: "mdq", mode: 0o755}
	if system == "windows" {
		binary.name += ".exe"
	}
	path := filepath.Join(dir, binary.name)
	cmd := exec.Command("go", "build", "-trimpath", "-ldflags", "-s -w -X "+module+"/internal/cli.version="+version, "-o", path, module+"/cmd/mdq")
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch)
	cmd.Stderr = os.Stderr
	if err := cmd.Run(); err != nil {
		return file{}, err
	}
	binary.content, err = os.ReadFile(path)
	return binary, err
}
