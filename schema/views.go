package schema

import (
	"errors"
	"fmt"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/sourced"
)

// View is what of a node becomes the value.
type View string

// The views.
const (
	AsText     View = "text"     // the default
	AsMarkdown View = "markdown" // its source
	AsNode     View = "node"     // its JSON
	AsData     View = "data"     // as extract.Data gives it
	AsTree     View = "tree"     // a list with sublists, as {items: [{text, children}]}
	AsFlat     View = "flat"     // a list with sublists, as {items: [{text, depth}]}
)

var viewNames = []string{"text", "markdown", "node", "data", "tree", "flat"}

// A view turns a node into data, or says why it cannot.
type view struct {
	apply     func(docdata.Value, *issue.Trail) (docdata.Value, *issue.Issue)
	makesData bool // that need not be a string
}

// A reader gives some text of a node, and says what that text is of it.
type reader func(*dom.Node) (string, *docdata.Origin)

func textView(read reader) view {
	return view{apply: func(v docdata.Value, _ *issue.Trail) (docdata.Value, *issue.Issue) {
		text, origin := read(v.Node)
		return v.From(origin, text), nil
	}}
}

func readMarkdown(n *dom.Node) (string, *docdata.Origin) {
	return n.Markdown(), &docdata.Origin{Node: n, Field: "markdown"}
}

// As says what of the node becomes the value.
func (s Schema) As(name View) Schema {
	return s.with("as", func(sp *spec, _ *resolver) error {
		switch name {
		case AsText:
			sp.view = view{}
		case AsMarkdown:
			sp.view = textView(readMarkdown)
		case AsNode:
			sp.view = view{asNode, true}
		case AsData:
			sp.view = view{asData, true}
		case AsTree:
			sp.view = listView(itemTree)
		case AsFlat:
			sp.view = listView(func(items []docdata.Value) []*sourced.Value { return flatItems(items, 1) })
		default:
			return fmt.Errorf(`unknown value %s for "as"%s`, phrase.Show(string(name)), phrase.Suggest(string(name), viewNames))
		}
		return nil
	})
}

func brokenFrontMatter(v docdata.Value, path *issue.Trail, err error) *issue.Issue {
	if err == nil {
		return nil
	}
	return new(issue.BrokenFrontMatter(v.Node.Doc, path, err))
}

func asNode(v docdata.Value, path *issue.Trail) (docdata.Value, *issue.Issue) {
	object, err := v.Node.Object()
	if err != nil {
		return v, brokenFrontMatter(v, path, err)
	}
	made := v.With(object)
	for _, member := range made.Data.Elements {
		member.Origin = &docdata.Origin{Node: v.Node, Field: member.Key}
	}
	made.Data.Origin = &docdata.Origin{Node: v.Node}
	return made, nil
}

func asData(v docdata.Value, path *issue.Trail) (docdata.Value, *issue.Issue) {
	projected, err := v.Project()
	return docdata.Value{Node: v.Node, Data: projected}, brokenFrontMatter(v, path, err)
}

func listView(convert func([]docdata.Value) []*sourced.Value) view {
	return view{makesData: true, apply: func(v docdata.Value, path *issue.Trail) (docdata.Value, *issue.Issue) {
		items := v.Own(dom.Item)
		for _, item := range items {
			if len(item.Subitems()) > 0 {
				list := v.With(&data.Object{})
				list.Data.Elements = []*sourced.Value{array("items", v.Offset(), convert(items))}
				list.Data.Elements[0].Origin = &docdata.Origin{Node: v.Node}
				return list, nil
			}
		}
		fault := docdata.Fault{Code: issue.CodeMissingNestedList, Err: errors.New("expected a list with sublists")}
		return v, new(fault.Issue(v, path))
	}}
}

func array(key string, offset int, elements []*sourced.Value) *sourced.Value {
	return &sourced.Value{Shape: sourced.IsArray, Key: key, Offset: offset, Elements: elements}
}

func itemTree(items []docdata.Value) []*sourced.Value {
	objects := make([]*sourced.Value, len(items))
	for i, item := range items {
		children := array("children", item.Offset(), itemTree(item.Subitems()))
		objects[i] = itemObject(item, data.Of("text", item.Node.Text()))
		children.Origin = objects[i].Origin
		objects[i].Elements = append(objects[i].Elements, children)
	}
	return objects
}

func flatItems(items []docdata.Value, depth int) []*sourced.Value {
	var objects []*sourced.Value
	for _, item := range items {
		objects = append(objects, itemObject(item, data.Of("text", item.Node.Text(), "depth", depth)))
		objects = append(objects, flatItems(item.Subitems(), depth+1)...)
	}
	return objects
}

// itemObject takes fields whose first is the item's text.
func itemObject(item docdata.Value, fields *data.Object) *sourced.Value {
	object := item.From(&docdata.Origin{Node: item.Node}, fields).Data
	object.Elements[0].Origin = object.Origin
	return object
}
