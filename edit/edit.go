// Package edit changes what a selector matches, and leaves every other byte alone.
//
// An edit is a set of splices on the source, so the file keeps its encoding, byte-order mark, line ends
// and style. The result is parsed again, and an edit that would change the meaning of anything outside
// its matches is refused.
package edit

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/rewrite"
	"github.com/mdq/mdq/internal/system/files"
	"github.com/mdq/mdq/internal/value/bind"
	"github.com/mdq/mdq/internal/writeback"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/tree"
)

// Apply does the action to each match in scope, and returns the whole document as its file should
// hold it. Of nested matches, the outermost is replaced or deleted.
//
// With no match the error is a [*match.NoMatchError]. An action that does not fit a node, or an edit
// that is refused, is a [*tree.Error] with the line. So is broken front matter, if a filter needs it.
//
// A document from [tree.FromAST] is edited, and the result verified, as mdq itself reads its bytes.
func Apply(scope tree.Node, selector match.Selector, action Action) ([]byte, error) {
	nodes, err := rewrite.Matches(scope, selector)
	if err != nil {
		return nil, err
	}
	result, err := rewrite.Apply(nodes, action.action)
	if err != nil {
		return nil, err
	}
	return result.Bytes, nil
}

// File is [Apply] on a file, in place. It writes a temporary file and renames it, so a failure leaves
// the old file whole. It keeps the mode, writes through a symbolic link, leaves an unchanged file
// untouched, and refuses a file that changed since it was read. While another File or "mdq edit -i" has
// the file, it waits, and then edits the new content.
func File(path string, selector match.Selector, action Action, options ...tree.Option) (changed bool, err error) {
	unlock, err := files.Lock(path)
	if err != nil {
		return false, err
	}
	defer unlock()
	old, err := files.ReadRegular(path)
	if err != nil {
		return false, err
	}
	doc, err := tree.Parse(old, slices.Concat([]tree.Option{tree.WithName(path)}, options)...)
	if err != nil {
		return false, err
	}
	result, err := Apply(doc, selector, action)
	if err != nil || bytes.Equal(result, old) {
		return false, err
	}
	err = files.Replace(path, old, bytes.NewReader(result))
	return err == nil, err
}

// An Action is what is done to each match.
type Action struct {
	action rewrite.Action
}

// Set sets the text of a label, cell, heading, item, paragraph, link, image, code block, container, element,
// region or url. It stays text: reading the node gives it back, but for white space that Markdown cannot hold.
func Set(text string) Action { return Action{rewrite.Set(text)} }

// Update asks a function for the fields that each match should have, and writes those that differ.
// They are named and typed as in [tree.Node.Field]. Those that can change are text, title, level, url,
// alt, lang, checked, status, attributes, cells, columns, rows, items, data and markdown. A reference link's URL and title change in its definition.
//
// Of a text only the words that differ are written, so the markup around the others stays.
func Update(fields func(tree.Node) (map[string]any, error)) Action {
	return Action{rewrite.Update(func(n *dom.Node) (map[string]any, error) { return fields(tree.Node(n.Ref())) })}
}

// Check ticks a task's box.
func Check() Action { return Action{rewrite.Tick(true)} }

// Uncheck clears a task's box.
func Uncheck() Action { return Action{rewrite.Tick(false)} }

// Replace puts Markdown in place of the match. Like all new content, it takes the indent, prefix and
// blank lines that its place needs.
func Replace(markdown string) Action { return Action{rewrite.Replace(markdown)} }

// Before puts Markdown before the match, and before a label with its name.
func Before(markdown string) Action { return Action{rewrite.Before(markdown)} }

// After puts Markdown after the match.
func After(markdown string) Action { return Action{rewrite.After(markdown)} }

// Prepend puts Markdown inside the match, at its start: under a section's heading, as a list's first
// item, or as a table's first row.
func Prepend(markdown string) Action { return Action{rewrite.Prepend(markdown)} }

// Append puts Markdown inside the match, at its end: before a section's subsections, as a list's last
// item, or as a table's last row.
func Append(markdown string) Action { return Action{rewrite.Append(markdown)} }

// Delete removes the match, a label with its name, and the blank line that it leaves.
func Delete() Action { return Action{rewrite.Delete()} }

// From is [extract.Bind] in reverse: it changes the one match until binding gives what value points to. Only what
// differs is written, so "5 March 2027" stays so while that is the date. Rows, items and sections are added, dropped
// and moved; a nil pointer deletes its label or section, and what is absent is made if its selector names it plainly.
//
// A value that has no one place to go, such as a [tree.Node] or an Unmarshaler that has changed, is an error that
// names its path.
func From(value any) Action {
	return Action{rewrite.Passes(func(matches []*dom.Node) (*rewrite.Result, error) {
		wanted, err := bind.DataOf(value)
		switch {
		case err != nil:
			return nil, fmt.Errorf("edit: %w", err)
		case len(matches) > 1:
			return nil, matches[1].Doc.Text.ErrorAt(matches[1].Start, fmt.Errorf("a value is written to one match, and there are %d", len(matches)))
		}
		return writeback.Write(matches[0], bind.Tracer(value), wanted)
	})}
}
