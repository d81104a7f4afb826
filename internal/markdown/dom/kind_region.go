package dom

import (
	"bytes"
	"cmp"
	"strings"
)

func init() {
	describe(Region, description{
		name: "region", class: onDemand | paired | ofBlocks, key: nameKey, find: findRegions,
		fields:   []field{{"name", getter(pairName)}},
		writable: []string{"text"},
	})
}

// findRegions pairs each closing comment with the last opening one of its name.
func findRegions(d *Document) ([]*Node, error) {
	type opener struct {
		comment *Node
		name    string
	}
	var found []*Node
	open := map[string][]opener{}
	_, err := d.Root.Search(Anywhere, HTML.Set(), func(html *Node) bool {
		for _, comment := range html.Comments() {
			opens, closes := readRegionComment(comment)
			key := strings.ToLower(closes)
			if stack := open[key]; closes != "" && len(stack) > 0 {
				last := stack[len(stack)-1]
				open[key] = stack[:len(stack)-1]
				found = append(found, newRegion(last.name, last.comment, comment))
			} else if opens != "" {
				open[strings.ToLower(opens)] = append(open[strings.ToLower(opens)], opener{comment, opens})
			}
		}
		return true
	})
	return found, err
}

// newRegion returns a pair whose range leaves its markers out.
func newRegion(name string, opener, closer *Node) *Node {
	n := newPair(Region, &pair{opening: opener.asMark(), closing: closer.asMark(), name: name})
	inside := between(n.Parent, opener, closer)
	n.Start = inside.Start
	n.End = inside.End
	n.Inline = inside.Inline
	return n
}

func (n *Node) asMark() mark {
	host := n
	if n.Parent.Kind == HTML {
		host = n.Parent
	}
	return mark{Span{n.Start, n.End}, host}
}

// readRegionComment returns the name of the region that a comment could open, and of the one that it could close.
func readRegionComment(comment *Node) (opens, closes string) {
	const mostWords, enough = 5, 400
	inside := bytes.TrimSuffix(bytes.TrimPrefix(comment.Source(), []byte("<!--")), []byte("-->"))
	words := strings.Fields(strings.Trim(string(inside[:min(len(inside), enough)]), "- \t\n"))
	words = words[:min(len(words), mostWords)]
	if len(words) == 0 {
		return "", ""
	}
	if name, ok := strings.CutPrefix(words[0], "/"); ok {
		return "", cmp.Or(name, words[min(1, len(words)-1)])
	}
	if name := nameBeside(words, "start", "begin"); name != "" {
		return name, ""
	}
	if name := nameBeside(words, "end", "stop"); name != "" {
		return "", name
	}
	if at := len(words[0]) - len("stop"); at > 0 && strings.EqualFold(words[0][at:], "stop") { // tocstop
		closes = words[0][:at]
	}
	return words[0], closes
}

// nameBeside returns the name that one of the keywords stands before or after, as in "BEGIN_TF_DOCS",
// "START doctoc", "api:start" and "api start".
func nameBeside(words []string, keywords ...string) string {
	const joiners = "_-:"
	for _, keyword := range keywords {
		first, size := words[0], len(keyword)
		if len(first) >= size && strings.EqualFold(first[:size], keyword) {
			name := strings.TrimLeft(first[size:], joiners)
			if name == "" && len(words) > 1 {
				return words[1]
			}
			if name != first[size:] {
				return name
			}
		}
	}
	for i, word := range words {
		joint := strings.LastIndexAny(word, joiners)
		for _, keyword := range keywords {
			if strings.EqualFold(word[joint+1:], keyword) {
				return strings.TrimRight(strings.Join(append(words[:i:i], word[:max(joint, 0)]), " "), " "+joiners)
			}
		}
	}
	return ""
}
