// Package tree parses Markdown into nodes that have real sections, exact ranges and plain text.
//
// goldmark decides what the Markdown means. This package groups each top-level heading with what
// follows it, finds labels such as "Status: done", and parses a part of the document only when it is
// first looked at. A document is a [Node] too, and all nodes are safe for concurrent use.
package tree

import (
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/source"
)

// Parse reads a document saved in any common encoding and with any line ends. It keeps src, which the
// caller must not change afterwards.
//
// The error is an [*Error]: the input is binary, not in the encoding that was named, or past a limit.
// Once Parse succeeds, only a search for elements or regions can still meet a limit.
func Parse(src []byte, options ...Option) (Node, error) {
	var config dom.Options
	for _, option := range options {
		if option.apply != nil {
			option.apply(&config)
		}
	}
	doc, err := dom.Parse(src, config)
	if err != nil {
		return Node{}, err
	}
	return wrap(doc.Root), nil
}

// FromAST wraps a tree that the caller parsed from src with goldmark, and leaves it unchanged. The
// nodes of the caller's extensions are of [KindNode], and one whose kind is named "Hashtag" is a tag.
func FromAST(root ast.Node, src []byte) Node {
	return wrap(dom.FromAST(root, src).Root)
}

// An Option changes how [Parse] reads.
type Option struct{ apply func(*dom.Options) }

// WithName names the file, for errors and positions.
func WithName(name string) Option {
	return Option{func(o *dom.Options) { o.Name = name }}
}

// WithEncoding names the encoding of a file that has no byte-order mark, such as "shift_jis". Without
// it, bytes that are not UTF-8 are read as Windows-1252, and [Node.Warning] says so.
func WithEncoding(name string) Option {
	return Option{func(o *dom.Options) { o.Encoding = name }}
}

// WithMaxSize sets the size in bytes of the largest document that is read. It is 256 MiB by default.
func WithMaxSize(bytes int64) Option {
	return Option{func(o *dom.Options) { o.MaxSize = bytes }}
}

// WithExtensions adds goldmark extensions to the dialect. The whole document is then parsed at once.
func WithExtensions(extensions ...goldmark.Extender) Option {
	return Option{func(o *dom.Options) { o.Extensions = append(o.Extensions, extensions...) }}
}

// Error is a fault in a document. It has these fields and methods:
//
//	File string // empty if the document has no name
//	Line int    // from 1; 0 if the whole file is at fault
//	Err  error  // the cause
//
//	func (e *Error) Error() string // "file:line: cause"
//	func (e *Error) Unwrap() error
type Error = source.Error

// ErrLimit is the cause, for [errors.Is], of every refusal of a document that is past a limit.
var ErrLimit = source.ErrLimit
