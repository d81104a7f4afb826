package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

func printRow(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

func printHeader(cells ...string) {
	printRow(cells...)
	fmt.Println("|" + strings.Repeat("---|", len(cells)))
}

func milliseconds(seconds float64) string {
	if seconds < 0.01 {
		return fmt.Sprintf("%.1f ms", seconds*1000)
	}
	return fmt.Sprintf("%.0f ms", seconds*1000)
}

func megabytes(size int64) string {
	if size == 0 {
		return ""
	}
	return fmt.Sprintf("%.0f MB", float64(size)/1e6)
}

func (w *work) timeOf(tool string) string {
	switch i := slices.IndexFunc(w.entries, func(e *entry) bool { return e.tool == tool }); {
	case i < 0:
		return ""
	case w.entries[i].skipped != "":
		return w.entries[i].skipped
	case w.entries[i].role == baseline:
		return milliseconds(w.entries[i].median())
	default:
		return fmt.Sprintf("%s (%d)", milliseconds(w.entries[i].median()), w.entries[i].answers)
	}
}

func printTimes(works []*work) {
	printHeader(append([]string{"Work"}, tools...)...)
	for _, w := range works {
		cells := []string{w.name}
		for _, tool := range tools {
			cells = append(cells, w.timeOf(tool))
		}
		printRow(cells...)
	}
}

// ratio returns mdq's time over that of the fastest of some tools.
func (w *work) ratio(among ...string) string {
	var times []float64
	for _, e := range w.entries {
		if e.skipped == "" && slices.Contains(among, e.tool) {
			times = append(times, e.median())
		}
	}
	if len(times) == 0 {
		return ""
	}
	return fmt.Sprintf("%.2f", w.entries[0].median()/slices.Min(times))
}

func printRatios(works []*work) {
	fmt.Print("\nmdq's time as a multiple of the others', and its peak memory.\n\n")
	printHeader("Work", "Fastest peer", "pulldown-cmark", "rg -c", "Empty Go program", "Memory")
	for _, w := range works {
		printRow(w.name, w.ratio("mdqy", "mq", "Rust mdq"), w.ratio("pulldown-cmark"), w.ratio("rg -c"),
			w.ratio("empty Go program"), megabytes(w.entries[0].memory))
	}
}

// printGrowth runs mdq on one copy of the folder and on ten.
func printGrowth(dir, folder string, s settings) error {
	fmt.Print("\nmdq on one copy of the folder, and on ten.\n\n")
	printHeader("Work", "One", "Ten", "Growth", "Memory on one", "Memory on ten")
	for name, copies := range map[string]int{"1": 1, "10": 10} {
		if err := os.Mkdir(filepath.Join(dir, name), 0o700); err != nil {
			return err
		}
		if _, err := layOut(filepath.Join(dir, name), folder, copies); err != nil {
			return err
		}
	}
	for _, query := range []string{"## " + s.section, "link | .url"} {
		for _, input := range [][2]string{{"docs", "folder"}, {"one.md", "one file"}} {
			w := &work{name: "`" + strings.ReplaceAll(query, "|", `\|`) + "`, " + input[1], answer: anyLine, runs: 2}
			for _, copies := range []string{"1", "10"} {
				w.entries = append(w.entries, &entry{argv: []string{"./mdq", query, filepath.Join(copies, input[0])}})
			}
			if err := w.measure(dir, s); err != nil {
				return err
			}
			one, ten := w.entries[0], w.entries[1]
			printRow(w.name, milliseconds(one.median()), milliseconds(ten.median()), fmt.Sprintf("%.1f", ten.median()/one.median()),
				megabytes(one.memory), megabytes(ten.memory))
		}
	}
	return nil
}
