package jq

import (
	"context"
	"fmt"
	"maps"

	"github.com/itchyny/gojq"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

// Run is a program's use by one goroutine. Its results are values of package data.
type Run struct {
	File   string            // the value of $file
	Record any               // the value of $record
	Log    func(text string) // takes what debug and stderr print

	program   *Program
	current   *dom.Node
	nodes     map[nodeKey]*dom.Node // those that find may be asked about
	selectors map[string]*query.Query
	order     keyOrder
	matching  *match.Run
	// unreadable is why a node that find met could not be read. The program cannot catch it.
	unreadable error
}

// nodeKey is how a node is known again from its JSON, which the program may have changed.
type nodeKey struct {
	file, kind string
	start, end int
}

var keyFields = []string{"file", "kind", "start", "end"}

// Start returns a run of the program on the named file.
func (p *Program) Start(file string) *Run { return &Run{program: p, File: file} }

func (r *Run) reset(current *dom.Node) {
	r.current = current
	clear(r.nodes)
	r.order.reset()
}

// OnNode yields the program's results for a node's JSON. Broken front matter is an error only if the program reads it.
func (r *Run) OnNode(ctx context.Context, n *dom.Node, yield func(any) bool) error {
	if name := r.program.onlyField; name != "" {
		value, _, err := n.Read(name)
		if err == nil {
			yield(value)
		}
		return err
	}
	r.reset(n)
	object, err := r.object(n, r.program.fields)
	if err != nil {
		return err
	}
	return r.execute(ctx, object, yield)
}

// Gather returns a node's JSON, for the array that OnGathered takes.
func (r *Run) Gather(n *dom.Node) (any, error) { return r.object(n, r.program.slurped) }

// OnGathered yields the program's results for an array of what Gather returned.
func (r *Run) OnGathered(nodes []any, yield func(any) bool) error {
	return r.execute(context.Background(), nodes, yield)
}

// OnValue yields the program's results for a value of package data, until ctx is done. If the value
// came from a node, find looks in that.
func (r *Run) OnValue(ctx context.Context, value any, from *dom.Node, yield func(any) bool) error {
	r.reset(from)
	return r.execute(ctx, r.order.plain(value), yield)
}

func (r *Run) object(n *dom.Node, wanted fieldSet) (map[string]any, error) {
	names := wanted.names
	if wanted.all {
		names = n.Kind.Fields()
	}
	object := make(map[string]any, len(names))
	keys := make([]string, 0, len(names))
	for _, name := range names {
		value, ok, err := n.Read(name)
		if err != nil {
			return nil, err
		}
		if ok {
			object[name] = r.order.plain(value)
			keys = append(keys, name)
		}
	}
	if wanted.all {
		r.order.remember(object, keys)
	}
	if wanted.finds {
		if r.nodes == nil {
			r.nodes = map[nodeKey]*dom.Node{}
		}
		key, _ := keyOf(object)
		r.nodes[key] = n
	}
	return object, nil
}

func keyOf(value any) (nodeKey, bool) {
	object, _ := value.(map[string]any)
	file, hasFile := object["file"].(string)
	kind, hasKind := object["kind"].(string)
	start, hasStart := object["start"].(int)
	end, hasEnd := object["end"].(int)
	return nodeKey{file, kind, start, end}, hasFile && hasKind && hasStart && hasEnd
}

// NodeOf returns the node that a result is the JSON of, if find gave it or could look into it; or else nil.
func (r *Run) NodeOf(result any) *dom.Node {
	object, isObject := result.(*data.Object)
	if !isObject || len(r.nodes) == 0 {
		return nil
	}
	key, _ := keyOf(maps.Collect(object.All()))
	return r.nodes[key]
}

// scopeOf returns the node that input is the JSON of, or else the match being worked on, if there is one.
func (r *Run) scopeOf(input any) *dom.Node {
	if key, ok := keyOf(input); ok && r.nodes[key] != nil {
		return r.nodes[key]
	}
	return r.current
}

func (r *Run) find(input, selector any) gojq.Iter {
	scope := r.scopeOf(input)
	if scope == nil {
		return gojq.NewIter(fmt.Errorf("find needs a node as its input, not %s", gojq.TypeOf(input)))
	}
	q, err := r.compile(selector)
	if err != nil {
		return gojq.NewIter(fmt.Errorf("find: %w", err))
	}
	found := &foundNodes{run: r}
	for n, err := range r.matching.All(q, tree.Node(scope.Ref())) {
		if err != nil {
			r.unreadable = err
			return gojq.NewIter(err)
		}
		found.nodes = append(found.nodes, n)
	}
	return found
}

func (r *Run) compile(selector any) (*query.Query, error) {
	text, ok := selector.(string)
	if !ok {
		return nil, fmt.Errorf("the selector must be a string, not %s", data.Text(selector))
	}
	if q := r.selectors[text]; q != nil {
		return q, nil
	}
	q, err := query.Compile(text, Variables(r.program.options.Variables)...)
	if r.selectors == nil {
		r.selectors = map[string]*query.Query{}
	}
	r.selectors[text] = q
	return q, err
}

type foundNodes struct {
	run   *Run
	nodes []tree.Node
}

func (f *foundNodes) Next() (any, bool) {
	if len(f.nodes) == 0 {
		return nil, false
	}
	n := dom.Ref(f.nodes[0]).Node()
	f.nodes = f.nodes[1:]
	object, err := f.run.object(n, fieldSet{all: true, finds: true})
	if err != nil {
		f.run.unreadable = err
		return err, true
	}
	return object, true
}
