// Package issue is the one type in which struct binding and schemas say what is wrong with a document.
//
// An issue is plain data, with no reference to its document, so that it can outlive it. The functions that make one
// are here too, which keeps the wording the same for a schema and for a struct.
package issue

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/lex"
	"github.com/mdq/mdq/internal/value/data"
)

// Issue is one thing that is wrong with a document.
type Issue struct {
	Code         string // such as "missing_section"; docs/schema-reference.md lists them
	Message      string
	Hint         string   // a near miss, or what to do; may be empty
	Path         Path     // to the value in the result
	File         string   // empty if the document has no name
	Line, Column int      // of the value that is wrong, or of the start of the scope that lacks one
	UnionErrors  []Issues // for "invalid_union", the issues of each branch

	// EndLine and EndColumn are just past the value that is wrong, or past the line of the scope that lacks one.
	EndLine, EndColumn int
	// Err is the error behind the issue, if it came from a caller's function or from broken front matter.
	Err error
}

// At returns an issue about the rest of the line from an offset in a document.
func At(doc *dom.Document, offset int, path *Trail, code, message string) Issue {
	return Over(doc, dom.Span{Start: offset, End: doc.LineEnd(offset)}, path, code, message)
}

// Over returns an issue about a span of a document.
func Over(doc *dom.Document, span dom.Span, path *Trail, code, message string) Issue {
	found := Issue{Code: code, Message: message, Path: path.Path(), File: doc.Text.Name}
	found.Line, found.Column = doc.Text.LineColumn(span.Start)
	found.EndLine, found.EndColumn = doc.Text.LineColumn(span.End)
	return found
}

// Error gives "file:line:column: message [code]".
func (i Issue) Error() string {
	place := fmt.Sprintf("%d:%d", i.Line, i.Column)
	if i.File != "" {
		place = i.File + ":" + place
	}
	return fmt.Sprintf("%s: %s [%s]", place, Sentence(i), i.Code)
}

// Unwrap returns Err.
func (i Issue) Unwrap() error { return i.Err }

// Sentence returns an issue's message with its hint.
func Sentence(i Issue) string {
	if i.Hint == "" {
		return i.Message
	}
	return i.Message + "; " + i.Hint
}

// MarshalJSON writes the issue as "mdq check -o json" does.
func (i Issue) MarshalJSON() ([]byte, error) { return Object(i).MarshalJSON() }

// Object returns an issue's JSON.
func Object(i Issue) *data.Object {
	object := data.Of("code", i.Code, "message", i.Message, "path", append([]any{}, i.Path...), "line", i.Line,
		"position", data.Of("start", data.Of("line", i.Line, "column", i.Column), "end", data.Of("line", i.EndLine, "column", i.EndColumn)))
	if i.Hint != "" {
		object.Set("hint", i.Hint)
	}
	if len(i.UnionErrors) > 0 {
		branches := make([]any, len(i.UnionErrors))
		for b, issues := range i.UnionErrors {
			branches[b] = data.Of("issues", Objects(issues))
		}
		object.Set("unionErrors", branches)
	}
	return object
}

// Objects returns the JSON of issues.
func Objects(issues Issues) []any {
	objects := make([]any, len(issues))
	for i, one := range issues {
		objects[i] = Object(one)
	}
	return objects
}

// Issues is all that is wrong with a document.
type Issues []Issue

// Error gives one issue a line.
func (issues Issues) Error() string {
	lines := make([]string, len(issues))
	for i, one := range issues {
		lines[i] = one.Error()
	}
	return strings.Join(lines, "\n")
}

// Unwrap returns the errors behind the issues, for errors.Is and errors.As.
func (issues Issues) Unwrap() []error {
	var causes []error
	for _, one := range issues {
		if one.Err != nil {
			causes = append(causes, one.Err)
		}
	}
	return causes
}

// Err returns the issues as an error, which is nil if there are none.
func Err(issues Issues) error {
	if len(issues) == 0 {
		return nil
	}
	return issues
}

// Path leads to a value. Each element is a key, as a string, or an index, as an int.
type Path []any

// String writes the path as steps[0].title.
func (p Path) String() string {
	var out strings.Builder
	for _, step := range p {
		key, isKey := step.(string)
		if !isKey {
			fmt.Fprintf(&out, "[%v]", step)
			continue
		}
		if out.Len() > 0 {
			out.WriteByte('.')
		}
		if !lex.IsBareField(key) || strings.Contains(key, ".") {
			key = strconv.Quote(key)
		}
		out.WriteString(key)
	}
	return out.String()
}

// A Trail is a Path that grows without copying. nil is the empty one.
type Trail struct {
	outer *Trail
	key   string
	index int // -1 for a key
}

// Key returns the trail to a member.
func (t *Trail) Key(key string) *Trail { return &Trail{t, key, -1} }

// Index returns the trail to an element.
func (t *Trail) Index(index int) *Trail { return &Trail{t, "", index} }

// Path spells the trail out.
func (t *Trail) Path() Path {
	path := Path{}
	for ; t != nil; t = t.outer {
		if t.index < 0 {
			path = append(path, t.key)
		} else {
			path = append(path, t.index)
		}
	}
	slices.Reverse(path)
	return path
}

// Subject names the value in a message.
func (t *Trail) Subject() string {
	if t == nil {
		return "The value"
	}
	return t.Path().String()
}
