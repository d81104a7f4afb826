package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

func (one *set) measure(parent string, s settings) error {
	dir, err := os.MkdirTemp(parent, "set")
	if err != nil {
		return err
	}
	one.inputs, err = layOut(dir, one.folders, func(in inputs) bool { return in.copies > 0 && in.size >= s.megabytes*1e6 })
	if err != nil {
		return err
	}
	one.works = works{one.queries(s), linkCheck(), one.largeFile()}
	for _, w := range slices.Concat(one.works.queries, []*work{one.works.linkCheck}, one.works.largeFile) {
		err := w.measure(dir, s)
		if err == nil && w.inProcess != nil {
			err = w.countShare(dir, one.inputs)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// measure gives the tools turns, so that a machine whose speed drifts is fair to all.
func (w *work) measure(dir string, s settings) error {
	for _, e := range w.entries {
		if err := e.try(dir, w, s.patience); err != nil {
			return err
		}
	}
	for round := range s.rounds {
		for _, e := range w.entries {
			const slow = 1 // second; three runs of such a tool tell enough
			if e.skipped != "" || round > 0 && e.median() > slow && len(e.times) >= 3 {
				continue
			}
			if err := e.time(dir, w.runs); err != nil {
				return err
			}
		}
	}
	return nil
}

const notRun = "not run"

// try runs a tool once, for its answers and its peak memory.
func (e *entry) try(dir string, w *work, patience time.Duration) error {
	out, err := os.Create(filepath.Join(dir, "out"))
	if err != nil {
		return err
	}
	defer out.Close()
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	cmd := exec.CommandContext(ctx, e.argv[0], e.argv[1:]...)
	cmd.Dir, cmd.Stdout = dir, out
	err = cmd.Run()
	output, readErr := os.ReadFile(out.Name())
	switch {
	case ctx.Err() != nil:
		e.skipped = "over " + patience.String()
	case err != nil && len(output) == 0 && e.role == ours:
		return fmt.Errorf("%s: %w", w.name, err)
	case err != nil && len(output) == 0:
		e.skipped = notRun
	default:
		e.answers = len(w.answer.FindAllIndex(output, -1))
	}
	if e.role == ours {
		e.memory, err = peakMemory(dir, e.argv)
		return errors.Join(err, readErr)
	}
	return readErr
}

func (e *entry) time(dir string, runs int) error {
	quoted := make([]string, len(e.argv))
	for i, arg := range e.argv {
		quoted[i] = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
	}
	cmd := exec.Command("hyperfine", "--shell=none", "--ignore-failure", "--output=pipe", "--runs", strconv.Itoa(runs),
		"--export-json", "times.json", strings.Join(quoted, " "))
	cmd.Dir = dir
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("hyperfine: %w\n%s", err, output)
	}
	exported, err := os.ReadFile(filepath.Join(dir, "times.json"))
	if err != nil {
		return err
	}
	var report struct{ Results []struct{ Times []float64 } }
	if err := json.Unmarshal(exported, &report); err != nil {
		return err
	}
	for _, result := range report.Results {
		e.times = append(e.times, result.Times...)
	}
	return nil
}

func (e *entry) median() float64 { return slices.Sorted(slices.Values(e.times))[len(e.times)/2] }

// peakMemory asks GNU time, because a child of this process would inherit its peak. It is 0 without that tool.
func peakMemory(dir string, argv []string) (int64, error) {
	gnuTime, err := exec.LookPath("time")
	if err != nil {
		return 0, nil //nolint:nilerr // the figure is then left out
	}
	cmd := exec.Command(gnuTime, append([]string{"-q", "-f", "%M", "-o", "memory"}, argv...)...)
	cmd.Dir = dir
	err = cmd.Run()
	if err != nil && cmd.ProcessState.ExitCode() != 1 { // which says only that there were issues
		return 0, fmt.Errorf("time: %w", err)
	}
	kibibytes, err := os.ReadFile(filepath.Join(dir, "memory"))
	if err != nil {
		return 0, err
	}
	size, err := strconv.ParseInt(strings.TrimSpace(string(kibibytes)), 10, 64)
	return size << 10, err
}
