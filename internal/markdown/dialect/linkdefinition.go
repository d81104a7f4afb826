package dialect

import (
	"bytes"
	"slices"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// definitionTransformer takes link definitions off the front of a paragraph. goldmark's is quadratic
// in the paragraph's lines, so it is shown a window of them at a time.
type definitionTransformer struct{}

const definitionWindow = 32

func (definitionTransformer) Transform(paragraph *ast.Paragraph, reader text.Reader, pc parser.Context) {
	all := paragraph.Lines()
	lines := all.Sliced(0, all.Len())
	parent := paragraph.Parent()
	if len(lines) == 0 || !bytes.HasPrefix(util.TrimLeftSpace(lines[0].Value(reader.Source())), []byte{'['}) {
		return
	}
	if !bytes.Contains(reader.Source()[lines[0].Start:lines[len(lines)-1].Stop], []byte("]:")) {
		return
	}
	for size, done := definitionWindow, false; !done; {
		done = size >= len(lines)
		found := definitionsIn(lines[:min(size, len(lines))], reader, pc)
		if !done && len(found) < 2 {
			size *= 2
			continue
		}
		if !done {
			found, size = found[:len(found)-1], definitionWindow // the window may have cut the last one short
		}
		for _, definition := range found {
			definition.SetBlankPreviousLines(len(lines) == all.Len() && paragraph.HasBlankPreviousLines())
			parent.InsertBefore(parent, paragraph, definition)
			if c := contextOf(pc); c.window == nil {
				c.AddReference(parser.NewReference(definition.Label, definition.Destination, definition.Title))
			}
			lines = lines[definition.Lines().Len():]
		}
	}
	if len(lines) < all.Len() { // what is left stands right under a definition
		paragraph.SetBlankPreviousLines(false)
	}
	all.SetSliced(all.Len()-len(lines), all.Len())
	if len(lines) == 0 {
		parent.RemoveChild(parent, paragraph)
	}
}

// definitionsIn returns the unbroken run of definitions that the lines begin with.
func definitionsIn(lines []text.Segment, reader text.Reader, pc parser.Context) []*ast.LinkReferenceDefinition {
	src := reader.Source()
	trimmed := slices.Clone(lines)
	for i := range trimmed {
		trimmed[i] = trimmed[i].TrimLeftSpace(src)
	}
	var found []*ast.LinkReferenceDefinition
	for len(trimmed) > 0 {
		more := plainDefinitionsIn(trimmed, reader, pc)
		if len(more) == 0 {
			templated := templatedDefinition(trimmed[0], src)
			if templated == nil {
				break
			}
			more = append(more, templated)
		}
		for _, definition := range more {
			trimmed = trimmed[definition.Lines().Len():]
		}
		found = append(found, more...)
	}
	return found
}

// plainDefinitionsIn is definitionsIn for those that goldmark knows. The lines have no indent.
func plainDefinitionsIn(trimmed []text.Segment, reader text.Reader, pc parser.Context) []*ast.LinkReferenceDefinition {
	src := reader.Source()
	scratch := scratchParagraph(trimmed)
	holder := scratch.Parent()
	parser.LinkReferenceParagraphTransformer.Transform(scratch, reader, forgetful{pc})

	var found []*ast.LinkReferenceDefinition
	for node := holder.FirstChild(); node != nil && len(trimmed) > 0; node = node.NextSibling() {
		definition, ok := node.(*ast.LinkReferenceDefinition)
		if !ok || definition.Pos() != trimmed[0].Start {
			break
		}
		own := definition.Lines()
		// goldmark keeps a title from the next line even when more text there makes it none.
		if last := own.At(own.Len() - 1); !bytes.ContainsAny(src[last.Stop-1:last.Stop], `"')`) {
			definition.Title = nil
		}
		found = append(found, definition)
		trimmed = trimmed[own.Len():]
	}
	return found
}

// scratchParagraph returns a paragraph of the lines, in a parent of its own, for a transformer to work on.
func scratchParagraph(lines []text.Segment) *ast.Paragraph {
	paragraph := ast.NewParagraph()
	holder := ast.NewTextBlock()
	paragraph.Lines().AppendAll(lines)
	holder.AppendChild(holder, paragraph)
	return paragraph
}

// forgetful is a context that keeps no definitions.
type forgetful struct{ parser.Context }

func (forgetful) AddReference(parser.Reference) {}
