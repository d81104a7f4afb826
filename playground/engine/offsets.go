package engine

import (
	"unicode/utf16"

	"github.com/mdq/mdq/tree"
)

// Span is a part of the document, in UTF-16 units.
type Span struct {
	Start int `json:"start"`
	End   int `json:"end"`
}

// offsets has the UTF-16 offset of each byte that begins a character, and of the document's end.
type offsets []int32

func newOffsets(document string) offsets {
	table := make(offsets, len(document)+1)
	var units int32
	for at, character := range document {
		table[at] = units
		units += int32(utf16.RuneLen(character))
	}
	table[len(document)] = units
	return table
}

func (o offsets) span(node tree.Node) Span {
	position := node.Position()
	return Span{Start: int(o[position.Start]), End: int(o[position.End])}
}
