package lex

// StepKinds are the words that can begin a step, beside "#" to "######", "#?" and "*".
var StepKinds = []string{
	"section", "heading", "h1", "h2", "h3", "h4", "h5", "h6", "body", "paragraph", "list", "item", "task", "label",
	"table", "row", "cell", "code", "quote", "link", "image", "tag", "footnote", "noteref", "definition",
	"frontmatter", "html", "math", "rule", "strong", "emphasis", "strike", "codespan", "document", "node",
}

// Keys says whether a kind takes a key after a colon and, if only some words will do, which.
func Keys(kind string) (choices []string, takesKey bool) {
	switch kind {
	case "section", "heading":
		return []string{"1", "2", "3", "4", "5", "6"}, true
	case "list":
		return []string{"ordered", "bullet"}, true
	case "task":
		return []string{"open", "done"}, true
	case "link":
		return []string{"inline", "reference", "auto", "wiki"}, true
	case "html", "math":
		return []string{"block", "inline"}, true
	case "label", "cell", "code", "quote", "tag", "footnote", "noteref", "definition", "node":
		return nil, true
	}
	return nil, false
}
