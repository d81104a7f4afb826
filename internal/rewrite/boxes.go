package rewrite

import (
	"fmt"

	"github.com/mdq/mdq/internal/markdown/dialect"
	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/data"
)

func (p *planner) tick(n *dom.Node, checked bool) error {
	if !n.HasBox() {
		return misfit(n, "ticking or clearing a box", "a task: an item that begins with [ ] or [x]")
	}
	return p.setChecked(n, checked)
}

// setChecked also gives an item a box, and for null takes it away.
func (p *planner) setChecked(item *dom.Node, value any) error {
	isTask, was := item.Task()
	switch {
	case value == nil:
		p.setBox(item, "")
	case isTask && value == was:
		return nil
	case value == true:
		p.setBox(item, "x")
	case value == false:
		p.setBox(item, " ")
	default:
		return fmt.Errorf(`"checked" must be true, false or null, not %s`, phrase.Clip(data.Literal(value)))
	}
	p.expect(item, "checked", value)
	return nil
}

func (p *planner) setStatus(item *dom.Node, value any) error {
	status, isText := value.(string)
	if value != nil && (!isText || len(status) != 1 || !dialect.IsStatus(status[0])) {
		return fmt.Errorf(`"status" must be null or one character, such as " ", "x" or "/", not %s`, phrase.Clip(data.Literal(value)))
	}
	p.setBox(item, status)
	p.expect(item, "status", value)
	return nil
}

// setBox takes the box away for an empty status.
func (p *planner) setBox(item *dom.Node, status string) {
	switch {
	case status == "":
		p.splice(item, item.BoxOffset(), p.skipSpaces(p.itemStart(item)), "")
	case item.HasBox():
		p.splice(item, item.BoxOffset()+1, item.BoxOffset()+2, status)
		return
	default:
		p.splice(item, p.itemStart(item), p.itemStart(item), " ["+status+"]")
	}
	if blocks := item.Children(); len(blocks) > 0 {
		p.change(blocks[0])
	}
}
