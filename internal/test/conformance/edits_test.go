//go:build shared

package conformance

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mdq/mdq/internal/cli"
	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/test/domtest"
)

// mdq runs the command on standard input. No match is no error, and gives the input back.
func mdq(input string, args ...string) (string, error) {
	var stdout, stderr bytes.Buffer
	switch cli.Run(args, strings.NewReader(input), &stdout, &stderr) {
	case 0:
		return stdout.String(), nil
	case 1:
		return input, nil
	}
	return "", fmt.Errorf("%q: %s", args, &stderr)
}

func TestUpdateWithIdentityChangesNoByte(t *testing.T) {
	t.Parallel()
	allNodes := strings.Join(dom.Steps(), ", ")
	exceptions{}.check(t, wellFormed(t), func(d document) error {
		got, err := mdq(d.markdown, "edit", allNodes, "--update", ".")
		if err == nil && got != d.markdown {
			return fmt.Errorf("changed:\n%s", cmp.Diff(d.markdown, got))
		}
		return err
	})
}

func TestRewritingEveryURLAndBack(t *testing.T) {
	t.Parallel()
	const links = "link | [.line, .form, .text, .url, .title]"
	for trip, excepted := range map[[2]string]exceptions{
		{`.url += "?via=mdq"`, `.url |= rtrimstr("?via=mdq")`}: {},
		{`.url |= "https://proxy.test/?to=" + .`, `.url |= ltrimstr("https://proxy.test/?to=")`}: {
			"a bare www. comes back with its http://": {"myst-parser/CHANGELOG.md", "myst-parser/docs/syntax/optional.md"},
		},
	} {
		excepted.check(t, corpora(t), func(d document) error {
			there, err := mdq(d.markdown, "edit", "link", "--update", trip[0])
			if err != nil {
				return err
			}
			back, err := mdq(there, "edit", "link", "--update", trip[1])
			if err != nil {
				return err
			}
			if diff := cmp.Diff(domtest.Must(mdq(d.markdown, links)), domtest.Must(mdq(back, links))); diff != "" {
				return fmt.Errorf("the links differ:\n%s", diff)
			}
			return onlyLinesWithLinksDiffer(d, there, back)
		})
	}
}

func onlyLinesWithLinksDiffer(d document, there, back string) error {
	doc, lines := d.parse(), strings.Split(d.markdown, "\n")
	hasLink := make([]bool, len(lines)+1)
	for _, n := range domtest.Nodes(doc) {
		for _, holder := range []*dom.Node{n, n.Definition()} {
			if n.Kind == dom.Link && holder != nil {
				first := doc.Text.Line(holder.Start)
				for last := doc.Text.Line(holder.End); first <= last; first++ {
					hasLink[first-1] = true
				}
			}
		}
	}
	if slices.Contains(hasLink, true) == (there == d.markdown) {
		return fmt.Errorf("has links: %v, but the edit changed it: %v", slices.Contains(hasLink, true), there != d.markdown)
	}
	for _, edited := range [][]string{strings.Split(there, "\n"), strings.Split(back, "\n")} {
		for i, line := range lines {
			if len(edited) != len(lines) || edited[i] != line && !hasLink[i] {
				return fmt.Errorf("line %d has no link, and changed", i+1)
			}
		}
	}
	return nil
}

func TestCommandsRunOnEveryFile(t *testing.T) {
	t.Parallel()
	exceptions{}.check(t, wellFormed(t), func(d document) error {
		for _, args := range [][]string{{"## Motivation"}, {"label:Start Date"}, {"link | .url"}, {"code:rust", "-r"}, {"extract"}, {"outline"}} {
			if _, err := mdq(d.markdown, args...); err != nil {
				return err
			}
		}
		return nil
	})
}

// The word becomes one that no page has, so that putting it back shows every other byte that changed.
func TestReplacingAWordChangesNoOtherByte(t *testing.T) {
	t.Parallel()
	const word, replacement = "the", "zqzqz"
	program := fmt.Sprintf(`.text |= gsub("\\b%s\\b"; %q)`, word, replacement)
	spelledOutLabel := regexp.MustCompile(`(\[[^\[\]]*` + replacement + `[^\[\]]*\])(\[[^\[\]]*\])?`)
	for _, selector := range []string{"paragraph, heading, cell, code", "item", "label", "container", "element", "region"} {
		exceptions{}.check(t, corpora(t), func(d document) error {
			got, err := mdq(d.markdown, "edit", selector, "--update", program)
			if err != nil {
				return err
			}
			if left, _ := mdq(got, selector+` | .text | select(test("\\b`+word+`\\b"))`); left != got {
				return fmt.Errorf("the word is still in %q", left)
			}
			// A link such as [the book] must now name its label: [zqzqz book][the book].
			restored := strings.ReplaceAll(got, replacement, word)
			for _, link := range spelledOutLabel.FindAllStringSubmatch(got, -1) {
				if text := strings.ReplaceAll(link[1], replacement, word); text == link[2] {
					restored, d.markdown = withShortcut(restored, text), withShortcut(d.markdown, text)
				}
			}
			if withoutPadding(restored) != withoutPadding(d.markdown) {
				return fmt.Errorf("%s: other bytes changed:\n%s", selector, cmp.Diff(d.markdown, restored))
			}
			return nil
		})
	}
}

var cellPadding = regexp.MustCompile(` *\| *`)

// withoutPadding evens out the spaces that an aligned table gives and takes to stay aligned.
func withoutPadding(markdown string) string {
	return cellPadding.ReplaceAllString(markdown, "|")
}

func withShortcut(markdown, link string) string {
	return strings.NewReplacer(link+link, link, link+"[]", link).Replace(markdown)
}
