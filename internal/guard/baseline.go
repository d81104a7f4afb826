package guard

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/system/files"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/issue"
)

// A Baseline is the findings that are known already. Its file has a line for each: the document, the check, the
// code, the path in the data, and the text that is at fault, parted by tabs. There is no line number and no
// message, so an entry outlives moved lines and reworded messages.
type Baseline struct {
	dir     string              // absolute; documents are named from here
	entries map[string][]string // by the document's field
}

const (
	baselineHeader  = "# mdq baseline, version "
	baselineVersion = "1"
	baselineFields  = 5
)

// NewBaseline returns an empty one for a path.
func NewBaseline(path string) *Baseline {
	return &Baseline{dir: files.RealPath(filepath.Dir(path)), entries: map[string][]string{}}
}

// ReadBaseline refuses a file with any line that it does not understand.
func ReadBaseline(path string) (*Baseline, error) {
	raw, err := files.Read(dom.Options{Name: path}, strings.NewReader(""), nil)
	if err != nil {
		return nil, err
	}
	text, err := source.Decode(path, raw, "")
	if err != nil {
		return nil, err
	}
	header, rest, _ := strings.Cut(string(text.Bytes), "\n")
	switch version, isBaseline := strings.CutPrefix(strings.TrimSpace(header), baselineHeader); {
	case !isBaseline:
		return nil, text.ErrorAt(0, fmt.Errorf("this is no baseline, which begins with %q", baselineHeader+baselineVersion))
	case version != baselineVersion:
		return nil, text.ErrorAt(0, fmt.Errorf("a baseline of version %s needs a newer mdq", phrase.Show(version)))
	}
	b, offset := NewBaseline(path), len(header)+1
	for line := range strings.Lines(rest) {
		entry := strings.TrimRight(line, " \n")
		fields := strings.Split(entry, "\t")
		switch {
		case entry == "" || entry[0] == '#':
		case len(fields) != baselineFields:
			return nil, text.ErrorAt(offset, fmt.Errorf("expected %d fields parted by tabs; --write-baseline writes the file anew", baselineFields))
		default:
			b.entries[fields[0]] = append(b.entries[fields[0]], entry)
		}
		offset += len(line)
	}
	return b, nil
}

// field quotes any text that could be taken for something else.
func field(text string) string {
	quoted := strconv.Quote(text)
	switch {
	case text == "":
		return "-"
	case quoted[1:len(quoted)-1] != text || text == "-" || text[0] == '#' || strings.TrimSpace(text) != text:
		return quoted
	}
	return text
}

func (b *Baseline) fieldOf(file string) string {
	absolute := filepath.Join(files.RealPath(filepath.Dir(file)), filepath.Base(file))
	if way, err := filepath.Rel(b.dir, absolute); err == nil && file != files.Stdin {
		file = way
	}
	return field(fold.NFC(filepath.ToSlash(file)))
}

func entryOf(file string, found issue.Finding, text *source.Text) string {
	var keys []string
	for _, step := range found.Path {
		if key, isKey := step.(string); isKey { // an index moves, as a line does
			keys = append(keys, key)
		}
	}
	return strings.Join([]string{file, field(found.Check), found.Code, field(strings.Join(keys, ".")), field(excerptOf(found, text))}, "\t")
}

// excerptOf returns the text at fault: its start and, if there is more, a digest. What is missing has none.
func excerptOf(found issue.Finding, text *source.Text) string {
	if strings.HasPrefix(found.Code, "missing_") || found.Code == issue.CodeRequired || found.Code == issue.CodeUnfilled {
		return ""
	}
	const shown = 60
	start := text.Offset(found.Line, found.Column)
	end := text.Offset(found.EndLine, found.EndColumn)
	whole := []rune(fold.Space(string(text.Bytes[start:max(start, end)])))
	if len(whole) <= shown {
		return string(whole)
	}
	digest := sha256.Sum256([]byte(string(whole)))
	return fmt.Sprintf("%s… %x", string(whole[:shown]), digest[:4])
}

// Sift drops from a report as many of each finding as the baseline has.
func (b *Baseline) Sift(r *Report) {
	if len(r.Findings) == 0 {
		return
	}
	file := b.fieldOf(r.doc.Text.Name)
	known := map[string]int{}
	for _, entry := range b.entries[file] {
		known[entry]++
	}
	r.Findings = slices.DeleteFunc(r.Findings, func(found issue.Finding) bool {
		entry := entryOf(file, found, r.doc.Text)
		known[entry]--
		return known[entry] >= 0
	})
}

// Record returns the function that puts a report's findings in place of its document's entries. Only that
// function changes the baseline, and it needs the document no more.
func (b *Baseline) Record(r *Report) func() {
	file := b.fieldOf(r.doc.Text.Name)
	entries := make([]string, len(r.Findings))
	for i, found := range r.Findings {
		entries[i] = entryOf(file, found, r.doc.Text)
	}
	return func() { b.entries[file] = entries }
}

// Bytes returns the baseline's file, and how many entries it has.
func (b *Baseline) Bytes() (content []byte, count int) {
	lines := slices.Concat(slices.Collect(maps.Values(b.entries))...)
	slices.Sort(lines)
	return []byte(strings.Join(append([]string{baselineHeader + baselineVersion}, lines...), "\n") + "\n"), len(lines)
}
