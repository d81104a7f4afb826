package dialect

import (
	"fmt"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
)

// References resolves a normalised link label.
type References interface {
	Reference(label string) (parser.Reference, bool)
}

// context is goldmark's parse context with the state of our own parsers.
type context struct {
	parser.Context
	page *Page // nil in a foreign context
	at   int   // where the work began, for a fault that has no place of its own

	references References // nil: those that this parse has met
	window     *window
	host       ast.Node // stands in for owner while owner's inlines are parsed alone
	owner      ast.Node
	marks      markCounts
}

// contextOf tolerates a foreign context: an extension may run the parser by itself.
func contextOf(pc parser.Context) *context {
	if c, ok := pc.(*context); ok {
		return c
	}
	return &context{Context: pc}
}

func (c *context) Reference(label string) (parser.Reference, bool) {
	if c.references != nil {
		return c.references.Reference(label)
	}
	return c.Context.Reference(label)
}

// reset makes the context as good as new. goldmark's parsers cache offsets in it, and those would
// mislead them when blocks are parsed out of order.
func (c *context) reset() {
	for key := range parser.ContextKeyMax + 1 {
		c.Set(key, nil)
	}
	*c = context{Context: c.Context}
}

// Error is a parse that could not finish.
type Error struct {
	Offset int
	Err    error
}

func (e *Error) Error() string { return e.Err.Error() }

func (e *Error) Unwrap() error { return e.Err }

// abort ends the parse. goldmark's interfaces have no way to return an error, so this unwinds to catch.
func abort(offset int, err error) {
	panic(&Error{Offset: offset, Err: err})
}

// catch is deferred by each entry point. It also turns a panic in goldmark or an extension into an error.
func (c *context) catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case *Error:
		*err = cause
	default:
		*err = &Error{Offset: c.at, Err: fmt.Errorf("the Markdown parser failed: %v", cause)}
	}
}
