// Package frontmatter finds the YAML, TOML or JSON at the top of a document, and reads such text as data
// that remembers its places.
package frontmatter

import (
	"bytes"

	"github.com/mdq/mdq/internal/markdown/source"
)

// Block is front matter. It begins at offset 0.
type Block struct {
	Format           string // "yaml", "toml" or "json", whose braces are both its marks and a part of its body
	BodyStart        int    // after the opening line
	BodyStop         int    // at the closing line
	End, ContentFrom int    // after the closing mark, and after its line
}

// Find returns the front matter of src, if it has any.
func Find(src []byte) (Block, bool) {
	var b Block
	switch {
	case bytes.HasPrefix(src, []byte("---")):
		b.Format = "yaml"
	case bytes.HasPrefix(src, []byte("+++")):
		b.Format = "toml"
	case bytes.HasPrefix(src, []byte("{")):
		return findJSON(src)
	default:
		return Block{}, false
	}
	at := 0
	for line := range bytes.Lines(src) {
		mark := bytes.TrimRight(line, " \t\r\n")
		fence := bytes.Equal(mark, src[:3])
		switch {
		case at == 0 && !fence:
			return Block{}, false
		case at == 0:
			b.BodyStart = len(line)
		case fence || b.Format == "yaml" && string(mark) == "...":
			b.BodyStop = at
			b.End = at + len(mark)
			b.ContentFrom = at + len(line)
			return b, b.Format == "toml" || meantAsYAML(src[b.BodyStart:at])
		}
		at += len(line)
	}
	return Block{}, false
}

// meantAsYAML tells front matter, broken or not, from Markdown between two rules.
func meantAsYAML(body []byte) bool {
	spaced, prose := false, false // a blank line came first; a line came that is not YAML
	first := true
	for line := range bytes.Lines(body) {
		line = bytes.TrimSpace(line)
		switch {
		case len(line) == 0 && prose:
			return false
		case len(line) == 0:
			spaced = spaced || first
		case line[0] == '#':
			if spaced {
				return isCommentedYAML(body)
			}
		case line[0] != '*' && line[0] != '-' && hasKey(line):
			return true
		case !prose && !spaced && (line[0] == '{' || line[0] == '[' || bytes.HasPrefix(line, []byte("- "))):
			return true
		default:
			prose = true
		}
		first = false
	}
	return !prose
}

func hasKey(line []byte) bool {
	key, value, found := bytes.Cut(line, []byte{':'})
	return found && (len(value) == 0 || value[0] == ' ' || value[0] == '\t' || !bytes.ContainsAny(key, " [(<") && value[0] != '/')
}

// isCommentedYAML decides what a blank line and a "#" begin: YAML, or a rule and a heading. Markdown would
// have a blank line under the heading, and one above the closing mark, which else underlines the text.
func isCommentedYAML(body []byte) bool {
	underComment := false
	for line := range bytes.Lines(body) {
		line = bytes.TrimSpace(line)
		if len(line) == 0 || line[0] == '#' {
			underComment = len(line) > 0
			continue
		}
		if line[0] == '*' || line[0] == '-' || !hasKey(line) {
			return false
		}
		lastLine := body[source.LineStart(body, len(body)-1):]
		if len(bytes.TrimSpace(lastLine)) > 0 {
			return true
		}
		_, err := parseYAML(body)
		return underComment && err == nil
	}
	return false
}
