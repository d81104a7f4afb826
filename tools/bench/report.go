package main

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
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

func (w *work) entryOf(tool string) *entry {
	if i := slices.IndexFunc(w.entries, func(e *entry) bool { return e.tool == tool }); i >= 0 {
		return w.entries[i]
	}
	return &entry{}
}

func (e *entry) shownTime() string {
	if len(e.times) == 0 {
		return e.skipped
	}
	return milliseconds(e.median())
}

func (e *entry) shownWithAnswers() string {
	if len(e.times) == 0 || e.role == baseline {
		return e.shownTime()
	}
	return fmt.Sprintf("%s (%d)", e.shownTime(), e.answers)
}

func (s *share) String() string {
	if s == nil {
		return ""
	}
	return fmt.Sprintf("%.1f%%, %.1f%%", 100*s.blocks, 100*s.inlines)
}

// gaveUp is true of a peer that has under half of mdq's answers to a query, so that its time is of other work.
func (w *work) gaveUp(e *entry) bool {
	return e.role == peer && 2*e.answers < w.entries[0].answers
}

// ratio returns mdq's time over that of the fastest of some tools.
func (w *work) ratio(among ...string) string {
	var times []float64
	for _, e := range w.entries {
		if e.skipped == "" && !w.gaveUp(e) && slices.Contains(among, e.tool) {
			times = append(times, e.median())
		}
	}
	if len(times) == 0 {
		return ""
	}
	return fmt.Sprintf("%.2f", w.entries[0].median()/slices.Min(times))
}

func printSets(sets []*set) {
	printHeader("Set", "Copies", "Files", "Size", "Section")
	for _, one := range sets {
		printRow(one.name, strconv.Itoa(one.copies), strconv.Itoa(len(one.files)), megabytes(int64(one.size)), "`## "+one.section+"`")
	}
}

// eachQuery yields one work on all the sets, and then the next.
func eachQuery(sets []*set) iter.Seq2[*set, *work] {
	return func(yield func(*set, *work) bool) {
		for i := range sets[0].works.queries {
			for _, one := range sets {
				if !yield(one, one.works.queries[i]) {
					return
				}
			}
		}
	}
}

func printTimes(sets []*set) {
	fmt.Print("\nMedian times; in brackets, the number of answers.\n\n")
	tools := slices.DeleteFunc([]string{"mdq", "mdqy", "mq", "Rust mdq", "rg -c", "empty Go program"}, func(tool string) bool {
		return sets[0].works.queries[0].entryOf(tool).skipped == notRun
	})
	printHeader(append([]string{"Work", "Set"}, tools...)...)
	for one, w := range eachQuery(sets) {
		cells := []string{w.name, one.name}
		for _, tool := range tools {
			cells = append(cells, w.entryOf(tool).shownWithAnswers())
		}
		printRow(cells...)
	}
}

const shareTitle = "To goldmark: blocks, inlines"

func printRatios(sets []*set) {
	fmt.Print("\nmdq's time as a multiple of the others', its peak memory, and the share of the bytes that goldmark reads.\n\n")
	printHeader("Work", "Set", "Fastest peer", "rg -c", "Empty Go program", "Memory", shareTitle)
	for one, w := range eachQuery(sets) {
		printRow(w.name, one.name, w.ratio("mdqy", "mq", "Rust mdq"), w.ratio("rg -c"), w.ratio("empty Go program"),
			megabytes(w.entries[0].memory), w.share.String())
	}
}

func printLinkChecks(sets []*set) {
	fmt.Print("\n`check --links`.\n\n")
	printHeader("Set", "mdq", "rumdl", "lychee", "Of rumdl's time", "Of lychee's", "Memory", shareTitle)
	for _, one := range sets {
		w := one.works.linkCheck
		printRow(one.name, w.entryOf("mdq").shownTime(), w.entryOf("rumdl").shownTime(), w.entryOf("lychee").shownTime(),
			w.ratio("rumdl"), w.ratio("lychee"), megabytes(w.entries[0].memory), w.share.String())
	}
}

func printLargeFiles(sets []*set) {
	fmt.Print("\nEach set as one file: the time, and the peak memory as a multiple of the file.\n\n")
	header := []string{"Set"}
	for _, w := range sets[0].works.largeFile {
		header = append(header, w.name)
	}
	printHeader(header...)
	for _, one := range sets {
		cells := []string{one.name}
		for _, w := range one.works.largeFile {
			cells = append(cells, fmt.Sprintf("%s, %.1f", w.entries[0].shownTime(), float64(w.entries[0].memory)/float64(one.size)))
		}
		printRow(cells...)
	}
}
