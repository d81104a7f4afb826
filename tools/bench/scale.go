package main

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
)

// printGrowth runs mdq on one copy of a set and on ten.
func printGrowth(parent string, one *set, s settings) error {
	fmt.Printf("\nmdq on one copy of the set %s, and on ten.\n\n", one.name)
	printHeader("Work", "One", "Ten", "Growth", "Memory on one", "Memory on ten")
	dir := filepath.Join(parent, "growth")
	for _, copies := range []int{1, 10} {
		_, err := layOut(filepath.Join(dir, strconv.Itoa(copies)), one.folders, func(in inputs) bool { return in.copies == copies })
		if err != nil {
			return err
		}
	}
	for _, query := range []string{"## " + one.section, "link | .url"} {
		for _, input := range [][2]string{{"docs", "folder"}, {"one.md", "one file"}} {
			small, large := mdq(query, filepath.Join("1", input[0])), mdq(query, filepath.Join("10", input[0]))
			w := &work{name: "`" + strings.ReplaceAll(query, "|", `\|`) + "`, " + input[1], answer: anyLine, runs: 1, entries: []*entry{small, large}}
			if err := w.measure(dir, s); err != nil {
				return err
			}
			printRow(w.name, small.shownTime(), large.shownTime(), growth(small, large), megabytes(small.memory), megabytes(large.memory))
		}
	}
	return nil
}

func growth(small, large *entry) string {
	if small.skipped != "" || large.skipped != "" {
		return ""
	}
	return fmt.Sprintf("%.1f", large.median()/small.median())
}

// printLinkedPages checks a site so large that what is kept of each page shows.
func printLinkedPages(parent string, s settings) error {
	if s.pages <= 0 {
		return nil
	}
	dir := filepath.Join(parent, "linked")
	size, err := generateLinkedPages(dir, s.pages)
	if err != nil {
		return err
	}
	check := mdq("check", "--links", "docs")
	w := &work{name: "linked pages", answer: anyLine, runs: 1, entries: []*entry{check}}
	if err := w.measure(dir, s); err != nil {
		return err
	}
	fmt.Print("\n`check --links` on generated pages with ten links each, all to anchors.\n\n")
	printHeader("Pages", "Size", "Time", "Issues", "Memory")
	printRow(strconv.Itoa(s.pages), megabytes(int64(size)), check.shownTime(), strconv.Itoa(check.answers), megabytes(check.memory))
	return nil
}
