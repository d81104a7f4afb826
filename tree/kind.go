package tree

// Kind is what a node is. Its value is the kind's name in selectors and in JSON.
type Kind string

// The kinds of node.
const (
	KindDocument    Kind = "document"
	KindFrontMatter Kind = "frontmatter"
	KindSection     Kind = "section" // a top-level heading, with all up to the next of its level or higher
	KindHeading     Kind = "heading"
	KindBody        Kind = "body"  // a section without its heading
	KindRange       Kind = "range" // siblings, from :until or a flat branch
	KindParagraph   Kind = "paragraph"
	KindList        Kind = "list"
	KindItem        Kind = "item"  // a task is an item that has the field "checked"
	KindLabel       Kind = "label" // the value of "Name: value"
	KindTable       Kind = "table"
	KindRow         Kind = "row"
	KindCell        Kind = "cell"
	KindCode        Kind = "code"
	KindQuote       Kind = "quote"
	KindFootnote    Kind = "footnote"
	KindDefinition  Kind = "definition"
	KindRule        Kind = "rule"
	KindHTML        Kind = "html"
	KindMath        Kind = "math"
	KindLink        Kind = "link"
	KindImage       Kind = "image"
	KindTag         Kind = "tag"
	KindNoteRef     Kind = "noteref"
	KindStrong      Kind = "strong"
	KindEmphasis    Kind = "emphasis"
	KindStrike      Kind = "strike"
	KindCodeSpan    Kind = "codespan"
	KindContainer   Kind = "container" // an admonition, tab or paired shortcode
	KindElement     Kind = "element"   // of HTML, or an MDX component
	KindRegion      Kind = "region"    // what lies between two comments
	KindURL         Kind = "url"       // one place where a document points somewhere
	KindNode        Kind = "node"      // any other goldmark node: an extension's, or a table's header
)
