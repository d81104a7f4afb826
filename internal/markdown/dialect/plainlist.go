package dialect

import (
	"bytes"
	"strconv"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"

	"github.com/mdq/mdq/internal/markdown/scan"
)

// A plain list has only paragraphs and plain lists in its items. Most lists are plain, and for those we make the
// nodes that goldmark would, at a fraction of its cost. Any doubt leaves the whole piece to goldmark.

// deepestPlainList is far from every limit.
const deepestPlainList = 6

// A listReader keeps its arrays from one list to the next.
type listReader struct {
	lines   []scan.ListLine
	places  []listPlace // one for each line
	isLoose []bool      // one for each list
}

// A listPlace says in which item a line begins a paragraph.
type listPlace struct {
	runsOn    bool // it begins none, but goes on with the one above
	opensList bool
	depth     int
	list      int // in isLoose
	offset    int // of an item's content, from that of the item around it
}

type openItem struct {
	list, column int
	mark         byte
}

// read returns nil unless the lines from start to stop are one plain list.
func (r *listReader) read(src []byte, start, stop int) ast.Node {
	var ok bool
	r.lines, ok = scan.AppendListLines(r.lines[:0], src, start, stop)
	if !ok || !r.place(src) {
		return nil
	}
	return r.build(src)
}

// markerOf returns a bullet, or a number and what follows it.
func markerOf(line *scan.ListLine, src []byte) (number []byte, mark byte) {
	marker := bytes.TrimRight(src[line.Text-line.MarkerSize:line.Text], " ")
	return marker[:len(marker)-1], marker[len(marker)-1]
}

// place works out the nesting, and says whether it is plain.
func (r *listReader) place(src []byte) bool {
	r.places, r.isLoose = r.places[:0], r.isLoose[:0]
	open := make([]openItem, 0, deepestPlainList)
	for i := range r.lines {
		line := &r.lines[i]
		depth, column := 0, 0
		for ; depth < len(open) && open[depth].column <= line.Indent; depth++ {
			column = open[depth].column
		}
		switch {
		case line.MarkerSize == 0 && !line.AfterBlank:
			r.places = append(r.places, listPlace{runsOn: true})
			continue
		case line.Indent-column >= bodyIndent, depth == deepestPlainList, line.MarkerSize == 0 && depth == 0:
			return false
		case line.MarkerSize == 0:
			open = open[:depth]
			r.isLoose[open[depth-1].list] = true
			r.places = append(r.places, listPlace{depth: depth - 1, list: open[depth-1].list})
			continue
		}
		number, mark := markerOf(line, src)
		item := openItem{list: len(r.isLoose), column: line.Indent + line.MarkerSize, mark: mark}
		opensList := depth == len(open)
		switch {
		case !opensList && open[depth].mark == mark:
			item.list = open[depth].list
			r.isLoose[item.list] = r.isLoose[item.list] || line.AfterBlank
		case !opensList, depth > 0 && !line.AfterBlank && len(number) > 0 && string(number) != "1":
			return false
		default:
			r.isLoose = append(r.isLoose, false)
			if line.AfterBlank {
				r.isLoose[open[depth-1].list] = true
			}
		}
		open = append(open[:depth], item)
		r.places = append(r.places, listPlace{opensList: opensList, depth: depth, list: item.list, offset: item.column - column})
	}
	return true
}

func (r *listReader) build(src []byte) ast.Node {
	var lists, items [deepestPlainList]ast.Node
	segments := make([]text.Segment, 0, 8)
	for i := 0; i < len(r.lines); {
		line, at := &r.lines[i], r.places[i]
		if at.opensList {
			lists[at.depth] = newList(line, src, r.isLoose[at.list])
		}
		if at.opensList && at.depth > 0 {
			appendBlock(items[at.depth-1], lists[at.depth], line.Text-line.MarkerSize, line.AfterBlank)
		}
		if line.MarkerSize > 0 {
			items[at.depth] = ast.NewListItem(at.offset)
			appendBlock(lists[at.depth], items[at.depth], line.Text-line.MarkerSize, line.AfterBlank)
		}
		segments = append(segments[:0], text.NewSegment(line.Text, line.Stop))
		for i++; i < len(r.lines) && r.places[i].runsOn; i++ {
			segments = append(segments, text.NewSegment(r.lines[i].Text, r.lines[i].Stop))
		}
		last := &segments[len(segments)-1]
		*last = last.TrimRightSpace(src)
		paragraph := newParagraph(r.isLoose[at.list])
		paragraph.Lines().AppendAll(segments)
		appendBlock(items[at.depth], paragraph, line.Text, line.AfterBlank && line.MarkerSize == 0)
	}
	return lists[0]
}

func newList(first *scan.ListLine, src []byte, isLoose bool) *ast.List {
	number, mark := markerOf(first, src)
	list := ast.NewList(mark)
	list.IsTight = !isLoose
	list.SetPos(first.Text - first.MarkerSize)
	if len(number) > 0 {
		list.Start, _ = strconv.Atoi(string(number)) // the scan saw nine digits at most
	}
	return list
}

func newParagraph(isLoose bool) ast.Node {
	if isLoose {
		return ast.NewParagraph()
	}
	return ast.NewTextBlock()
}

func appendBlock(parent, block ast.Node, pos int, afterBlank bool) {
	block.SetPos(pos)
	block.SetBlankPreviousLines(afterBlank)
	parent.AppendChild(parent, block)
}
