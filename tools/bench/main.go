// Command bench compares mdq with other tools, as whole processes, on any folders of Markdown, and
// prints the tables of docs/performance.md.
//
//	go run ./tools/bench [-peers DIR] NAME:SECTION:FOLDER[,FOLDER...]...
//
// Each argument is a set of documents: its name, the title of a level-2 section to select, and its folders.
// It needs a Unix system with hyperfine. Tools that are not installed are left out.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"time"
)

type settings struct {
	peers                    string
	megabytes, rounds, pages int
	patience                 time.Duration
}

var errUsage = errors.New("usage: go run ./tools/bench [flags] NAME:SECTION:FOLDER[,FOLDER]")

func main() {
	var s settings
	flag.StringVar(&s.peers, "peers", "", "the `folder` that has the Rust tools mdqy, mq and mdq")
	flag.IntVar(&s.megabytes, "megabytes", 20, "each set is copied until it has this much Markdown")
	flag.IntVar(&s.rounds, "rounds", 10, "how many times each tool has a turn")
	flag.IntVar(&s.pages, "pages", 50000, "how many linked pages are generated and checked")
	flag.DurationVar(&s.patience, "patience", 20*time.Second, "how long a tool may take to answer")
	flag.Parse()
	if err := run(s, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(2)
	}
}

func run(s settings, args []string) error {
	sets, err := parseSets(args)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "mdq-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	if err := build(dir); err != nil {
		return err
	}
	for _, one := range sets {
		if err := one.measure(dir, s); err != nil {
			return fmt.Errorf("%s: %w", one.name, err)
		}
	}
	printSets(sets)
	printTimes(sets)
	printRatios(sets)
	printLinkChecks(sets)
	printLargeFiles(sets)
	if err := printGrowth(dir, sets[0], s); err != nil {
		return err
	}
	return printLinkedPages(dir, s)
}
