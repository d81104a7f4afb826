package tree_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/mdq/mdq/internal/test/domtest"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

func TestEveryWayOfSavingGivesTheSameNodes(t *testing.T) {
	const names = "kind text markdown line column endLine"
	sample := "---\na: 1\n---\n# Caf§\n\n" + strings.Repeat("× filler\n", 200) + "\n- Size: *3*\n\n```x\ny\n```\n"
	selector := "frontmatter, heading, label, emphasis, code"
	expected := fields(domtest.Parse(t, sample), selector, names)
	for name, saved := range map[string]struct {
		encoding.Encoding
		named string
	}{
		"UTF-8":               {unicode.UTF8, ""},
		"UTF-8 with a mark":   {unicode.UTF8BOM, ""},
		"UTF-16LE":            {unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "shift_jis"},
		"UTF-16BE":            {unicode.UTF16(unicode.BigEndian, unicode.UseBOM), ""},
		"UTF-16 with no mark": {unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), ""},
		"UTF-32":              {utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), ""},
		"Windows-1252":        {charmap.Windows1252, ""},
		"Shift JIS":           {japanese.ShiftJIS, "Shift-JIS"},
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			for _, text := range []string{sample, strings.TrimSuffix(sample, "\n")} {
				raw, err := saved.NewEncoder().String(strings.ReplaceAll(text, "\n", lineEnd))
				if err != nil {
					t.Fatal(err)
				}
				doc := domtest.Parse(t, raw, tree.WithEncoding(saved.named))
				if diff := cmp.Diff(expected, fields(doc, selector, names)); diff != "" {
					t.Errorf("%s, %q:\n%s", name, lineEnd, diff)
				}
				if warned := doc.Warning() != nil; warned != (name == "Windows-1252") {
					t.Errorf("%s: warning %v", name, doc.Warning())
				}
				emphasis, _ := query.MustCompile("emphasis").First(doc)
				if at := emphasis.Position(); strings.ReplaceAll(raw[at.Start:at.End], "\x00", "") != "*3*" {
					t.Errorf("%s, %q: the offsets give %q", name, lineEnd, raw[at.Start:at.End])
				}
			}
		}
	}
}

func TestOneStrayByteDoesNotGarbleTheRest(t *testing.T) {
	doc := domtest.Parse(t, "é\n\nit\x92s", tree.WithName("a.md"))
	if doc.Text() != "é\n\nit’s" || !strings.HasPrefix(doc.Warning().Error(), "a.md:3: not UTF-8") {
		t.Errorf("got %q, %v", doc.Text(), doc.Warning())
	}
}

func TestAStrayNULIsNotBinary(t *testing.T) {
	if got := fields(domtest.Parse(t, "# a\x00\n\n"+strings.Repeat("text ", 50)), "#", "title"); got[0] != "a\ufffd" {
		t.Errorf("got %q", got)
	}
}

func TestParseLeavesItsInputAlone(t *testing.T) {
	buffer := []byte("a\r\n```\nb!")
	doc, err := tree.Parse(buffer[:len(buffer)-1])
	if err != nil || doc.Text() != "a\n\nb" || string(buffer) != "a\r\n```\nb!" {
		t.Errorf("got %q, %v; the input is now %q", doc.Text(), err, buffer)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		src    string
		option tree.Option
		want   string
	}{
		{"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", tree.Option{}, "f.md: binary file"},
		{"a\n\xff", tree.WithEncoding("utf-8"), "f.md:2: byte 0xFF is not valid UTF-8"},
		{"\xff\xfea\x00\n\x00\x00\xd8", tree.Option{}, "f.md:2: byte 0x00 is not valid UTF-16"},
		{"a", tree.WithEncoding("klingon"), `f.md: unknown encoding "klingon"`},
		{"abc", tree.WithMaxSize(2), "f.md: limit exceeded: larger than 2 bytes"},
	} {
		_, err := tree.Parse([]byte(c.src), tree.WithName("f.md"), c.option)
		if _, ok := errors.AsType[*tree.Error](err); !ok || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %s", c.src, err, c.want)
		}
	}
}

// Each shape is read at its limit, and refused by Parse itself just past it.
func TestLimits(t *testing.T) {
	repeat := strings.Repeat
	for name, c := range map[string]struct {
		shape func(n int) string
		limit int
	}{
		"quotes":         {func(n int) string { return repeat(">", n) + " a" }, 200},
		"lists":          {func(n int) string { return repeat("- ", n) + "a" }, 200},
		"footnotes":      {func(n int) string { return repeat("[^a]: ", n) + "a" }, 200},
		"emphasis":       {func(n int) string { return repeat("*a ", n) + "b" + repeat(" a*", n) }, 200},
		"images":         {func(n int) string { return repeat("![", n) + "a" + repeat("]()", n) }, 200},
		"columns":        {func(n int) string { return repeat("a|", n) + "\n" + repeat("-|", n) }, 1000},
		"brackets":       {func(n int) string { return repeat("[ ", n) }, 1000},
		"backticks":      {func(n int) string { return repeat("\\`` ", n) }, 1000},
		"emphasis marks": {func(n int) string { return repeat("*a ", n) + "b_" }, 1000},
		"short rows":     {func(n int) string { return repeat("a|", 105) + "\n" + repeat("-|", 105) + repeat("\nx", n) }, 10},
	} {
		if _, err := tree.Parse([]byte("# T\n\n" + c.shape(c.limit))); err != nil {
			t.Errorf("%s at the limit: %v", name, err)
		}
		_, err := tree.Parse([]byte("# T\n\n" + c.shape(c.limit+1)))
		if !errors.Is(err, tree.ErrLimit) || !strings.HasPrefix(err.Error(), "line 3: limit") {
			t.Errorf("%s past the limit: %v", name, err)
		}
	}
	if _, err := tree.Parse([]byte(repeat("- ", 100) + "a" + repeat("\n", 10_000) + "b")); !errors.Is(err, tree.ErrLimit) {
		t.Errorf("blank lines deep in lists: %v", err)
	}
}

func TestLongBlocksKeepTheirMeaning(t *testing.T) {
	var uses, definitions strings.Builder
	for i := range 300 {
		label := strings.Repeat("x", i+1)
		uses.WriteString("*[*" + label + "*][" + label + "]*\n")
		definitions.WriteString("[" + label + "]:\n  /" + label + "\n  'a\n  [b'\n")
	}
	doc := domtest.Parse(t, uses.String()+"\n"+definitions.String()+"end")
	links := fields(doc, `emphasis > link:has(emphasis)[title="a [b"]`, "text url")
	if len(links) != 300 || links[2] != "xxx|/xxx" || len(fields(doc, "paragraph end", "text")) != 1 {
		t.Errorf("got %d links: %.3q", len(links), links)
	}
}
