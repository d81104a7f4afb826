package dom

import (
	"errors"

	"github.com/mdq/mdq/internal/markdown/frontmatter"
	"github.com/mdq/mdq/internal/value/sourced"
)

func init() {
	describe(FrontMatter, description{
		name: "frontmatter", class: isBlock, look: LooksFaint,
		fields:     []field{{"format", func(n *Node) any { return n.Doc.front.Format }}, {"data", dataField}},
		moreFields: "each key",
		writable:   []string{"data"},
		needs:      never, // it is loaded from the start
		text:       writeNothing,
		ownText: func(w *textWriter, n *Node) {
			body := n.Doc.slice(n.Doc.front.BodyStart, n.Doc.front.BodyStop)
			w.emit([]byte(withoutLastNewline(body)), Span{n.Start, n.End}, Derived)
		},
	})
}

func dataField(n *Node) any {
	value, err := n.Data()
	if err != nil {
		return err
	}
	return value.Value()
}

// Data returns the data of front matter, with its places.
func (n *Node) Data() (*sourced.Value, error) {
	if n.Kind != FrontMatter {
		return nil, errors.New("only front matter has data")
	}
	d := n.Doc
	d.dataOnce.Do(func() {
		read := frontmatter.YAML
		switch d.front.Format {
		case "toml":
			read = frontmatter.TOML
		case "json":
			read = frontmatter.JSON
		}
		d.data, d.dataErr = read(d.Text, d.front.BodyStart, d.front.BodyStop)
	})
	return d.data, d.dataErr
}

// FrontMatter returns the document's front matter, or nil.
func (d *Document) FrontMatter() *Node {
	if len(d.pieces) > 0 && d.pieces[0].only(FrontMatter) {
		return d.pieces[0].nodes(d.Root)[0]
	}
	return nil
}

func (d *Document) addFrontMatter() {
	if d.front.Format != "" {
		d.pieces = d.appendLoaded(d.pieces, []*Node{{Doc: d, Kind: FrontMatter, End: d.front.End}})
	}
}

// IsFrontMatterError says whether err is that of reading the document's front matter.
func (d *Document) IsFrontMatterError(err error) bool {
	if d.FrontMatter() == nil || err == nil {
		return false
	}
	_, broken := d.FrontMatter().Data()
	return errors.Is(err, broken)
}
