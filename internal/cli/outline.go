package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mdq/mdq/internal/cli/output"
	"github.com/mdq/mdq/internal/links"
	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/rewrite"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/match"
)

// outlining is "mdq outline".
type outlining struct {
	*runner
	format string
	depth  int
	found  bool
}

func (a *app) outlineCommand() *cobra.Command {
	o := &outlining{}
	cmd := &cobra.Command{
		Use:   "outline [PATH...]",
		Short: "Print the headings as a tree, each as a selector that reaches it",
		Long:  helpText("outline"),
		RunE:  func(_ *cobra.Command, args []string) error { return o.run(a, args) },
	}
	choiceFlag(cmd, cmd.Flags(), &o.format, "output", "o", "text", "`format`", "text", "markdown", "json", "yaml", "csv", "table")
	cmd.Flags().IntVar(&o.depth, "depth", 6, "stop at this `level`")
	return cmd
}

func (o *outlining) run(a *app, args []string) error {
	if o.depth < 1 {
		return errors.New("--depth is a heading's level, from 1")
	}
	o.runner = a.newRunner(a.style(a.stdout, output.Format(o.format)))
	err := o.runner.run(args, func() error {
		o.style.Headed = o.several && o.style.Format == output.Text
		return nil
	}, o.outlineFile)
	o.finish(o.found)
	return err
}

func (o *outlining) outlineFile(j *job) {
	sections := slices.DeleteFunc(j.doc.Root.Collect(dom.Anywhere, dom.Section.Set()), func(n *dom.Node) bool { return n.Level() > o.depth })
	switch {
	case len(sections) == 0 && !o.several:
		j.note(fmt.Errorf("%s: no headings", j.path))
	case o.style.Format == output.Markdown:
		o.printContents(j, sections)
	default:
		o.printSelectors(j, sections)
	}
	j.then = func() { o.found = o.found || len(sections) > 0 }
}

// printContents links to the anchors that the document's site makes.
func (o *outlining) printContents(j *job, sections []*dom.Node) {
	anchors, err := links.Anchors(j.doc)
	if err != nil {
		j.fail(err)
		return
	}
	file := ""
	if o.several {
		file = links.Escape(filepath.ToSlash(j.path))
	}
	for _, n := range sections {
		link := rewrite.LinkTo(fold.Space(n.Title()), file+"#"+anchors[n.Heading()])
		j.results.Line(strings.Repeat("  ", len(n.Path())) + "- " + o.style.Clean(link))
	}
}

func (o *outlining) printSelectors(j *job, sections []*dom.Node) {
	type name struct {
		level int
		title string
	}
	total, seen := map[name]int{}, map[name]int{}
	for _, n := range sections {
		total[name{n.Level(), fold.Case(n.Title())}]++
	}
	text := j.doc.Text
	numberWidth := len(fmt.Sprint(text.Line(j.doc.Root.End)))
	for _, n := range sections {
		title := fold.Space(n.Title())
		var selector match.Node = match.Text{Node: match.Branch{Level: n.Level()}, Pattern: match.Pattern{Text: title, CaseInsensitive: true}}
		if key := (name{n.Level(), fold.Case(title)}); total[key] > 1 {
			selector = match.At{Node: selector, Position: seen[key]}
			seen[key]++
		}
		line := text.Line(n.Start)
		if colour := o.style.Colour; o.style.Format == output.Text {
			number := colour.Paint(output.NumberInk, fmt.Sprintf("%*d", numberWidth, line))
			j.results.Line(number + strings.Repeat("  ", 1+len(n.Path())) + colour.Paint(output.HeadingInk, selector.String()))
			continue
		}
		slug, _ := n.Field("slug")
		endLine, _ := n.Field("endLine")
		j.print(data.Of("file", j.path, "line", line, "level", n.Level(), "title", n.Title(), "slug", slug, "selector", selector.String(),
			"endLine", endLine, "size", n.End-n.Start))
	}
}
