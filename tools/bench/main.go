// Command bench compares mdq with other tools, as whole processes, on any folder of Markdown, and
// prints the tables of docs/performance.md.
//
//	go run ./tools/bench [-peers DIR] [-copies 4] [-section Motivation] FOLDER
//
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
	peers, section string
	copies, rounds int
	patience       time.Duration
}

func main() {
	var s settings
	flag.StringVar(&s.peers, "peers", "", "the `folder` that has the Rust tools mdqy, mq and mdq")
	flag.StringVar(&s.section, "section", "Motivation", "the `title` of the level-2 section to select")
	flag.IntVar(&s.copies, "copies", 4, "how many times the folder is copied")
	flag.IntVar(&s.rounds, "rounds", 10, "how many times each tool has a turn")
	flag.DurationVar(&s.patience, "patience", 20*time.Second, "how long a tool may take to answer")
	flag.Parse()
	if err := run(s, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(2)
	}
}

func run(s settings, args []string) error {
	if len(args) != 1 {
		return errors.New("usage: go run ./tools/bench [flags] FOLDER")
	}
	dir, err := os.MkdirTemp("", "mdq-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	in, err := prepare(dir, args[0], s.copies)
	if err != nil {
		return err
	}
	fmt.Printf("%d files, %.1f MB. Median times; in brackets, the number of answers.\n\n", len(in.files), float64(in.size)/1e6)
	all := works(s, in)
	for _, w := range all {
		if err := w.measure(dir, s); err != nil {
			return err
		}
	}
	printTimes(all)
	printRatios(all)
	return printGrowth(dir, args[0], s)
}
