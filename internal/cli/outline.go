package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mdq/mdq/internal/cli/output"
	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/fold"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/match"
)

func (a *app) outlineCommand() *cobra.Command {
	var format string
	cmd := &cobra.Command{
		Use:   "outline [PATH...]",
		Short: "Print the headings as a tree, each as a selector that reaches it",
		Long:  helpText("outline"),
		RunE: func(_ *cobra.Command, args []string) error {
			r := a.newRunner(a.style(a.stdout, output.Format(format)))
			found := false
			err := r.run(args, func() error {
				r.style.Headed = r.several && r.style.Format == output.Text
				return nil
			}, func(j *job) {
				if outline(j, r.style) {
					j.then = func() { found = true }
				} else if !r.several {
					j.note(fmt.Errorf("%s: no headings", j.path))
				}
			})
			r.finish(found)
			return err
		},
	}
	choiceFlag(cmd, cmd.Flags(), &format, "output", "o", "text", "`format`", "text", "json", "yaml", "csv")
	return cmd
}

// outline prints a file's sections, and says whether it has any.
func outline(j *job, style *output.Style) bool {
	type name struct {
		level int
		title string
	}
	sections := j.doc.Root.Collect(dom.Anywhere, dom.Section.Set())
	total, seen := map[name]int{}, map[name]int{}
	for _, n := range sections {
		total[name{n.Level(), fold.Case(n.Title())}]++
	}
	lastLine := j.doc.Text.Line(j.doc.Root.End)
	for _, n := range sections {
		title := fold.Space(n.Title())
		var selector match.Node = match.Text{Node: match.Branch{Level: n.Level()}, Pattern: match.Pattern{Text: title, CaseInsensitive: true}}
		if key := (name{n.Level(), fold.Case(title)}); total[key] > 1 {
			selector = match.At{Node: selector, Position: seen[key]}
			seen[key]++
		}
		line := j.doc.Text.Line(n.Start)
		if style.Format == output.Text {
			number := fmt.Sprintf("%*d", len(fmt.Sprint(lastLine)), line)
			j.results.Line(style.Colour.Paint(output.NumberInk, number) + strings.Repeat("  ", 1+len(n.Path())) +
				style.Colour.Paint(output.HeadingInk, selector.String()))
			continue
		}
		slug, _ := n.Field("slug")
		j.print(data.Of("file", j.path, "line", line, "level", n.Level(), "title", n.Title(), "slug", slug, "selector", selector.String()))
	}
	return len(sections) > 0
}
