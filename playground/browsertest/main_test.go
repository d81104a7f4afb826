package browsertest

import (
	"bufio"
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

var screenshots = flag.String("screenshots", "", "save screenshots in this `folder`")

// All tests share one server and one browser.
var (
	address        string
	browserContext context.Context
)

func TestMain(m *testing.M) {
	err := runWithServer(m)
	if err != nil {
		log.Fatal(err)
	}
}

func runWithServer(m *testing.M) error {
	folder, err := os.MkdirTemp("", "mdq-browsertest")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	// "go run" would leave the server running when it is killed.
	program := filepath.Join(folder, "playground.exe")
	printed, err := exec.Command("go", "build", "-C", "../..", "-o", program, "./playground").CombinedOutput()
	if err != nil {
		return fmt.Errorf("%w: %s", err, printed)
	}
	server := exec.Command(program)
	server.Dir = "../.."
	server.Stderr = os.Stderr
	stdout, err := server.StdoutPipe()
	if err != nil {
		return err
	}
	err = server.Start()
	if err != nil {
		return err
	}
	defer func() {
		_ = server.Process.Kill() // it may have ended by itself
		_ = server.Wait()
	}()
	line, err := bufio.NewReader(stdout).ReadString('\n')
	if err != nil {
		return fmt.Errorf("the playground printed no address: %w", err)
	}
	address = strings.TrimSpace(line)
	return runWithBrowser(m)
}

func runWithBrowser(m *testing.M) error {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.DisableGPU,
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium does not start as root with it
	}
	allocator, stopAllocator := chromedp.NewExecAllocator(context.Background(), options...)
	defer stopAllocator()
	started, stopBrowser := chromedp.NewContext(allocator)
	defer stopBrowser()
	err := chromedp.Do(started, chromedp.Navigate("about:blank"))
	if err != nil {
		return fmt.Errorf("starting Chromium: %w", err)
	}
	browserContext = started
	m.Run()
	return nil
}
