package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mdq/mdq/extract"
	"github.com/mdq/mdq/internal/cli/output"
	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/rewrite"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/docdata"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/jq"
	"github.com/mdq/mdq/internal/value/sourced"
	"github.com/mdq/mdq/internal/writeback"
	"github.com/mdq/mdq/tree"
)

// updating is "mdq update".
type updating struct {
	writing
	schemaPath string
	variables  variables

	program    *jq.Program
	parse      func(tree.Node) (any, error)
	trace      docdata.Tracer
	issueStyle *output.Style
}

func (a *app) updateCommand() *cobra.Command {
	u := &updating{parse: extract.Data, trace: docdata.TraceProjection}
	cmd := &cobra.Command{
		Use:   "update JQ [PATH...]",
		Short: "Change a document's data with jq, and write the differences back",
		Long:  helpText("update"),
		RunE:  func(_ *cobra.Command, args []string) error { return u.run(a, args) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(&once{value: &u.schemaPath}, "schema", schemaHelp)
	u.declare(flags)
	u.variables = variablesFlag(cmd)
	return cmd
}

func (u *updating) run(a *app, args []string) (err error) {
	if len(args) == 0 {
		return errors.New(`a jq program is needed, as in: mdq update '.status = "done"' FILE`)
	}
	u.program, err = jq.Compile(args[0], a.jqOptions(u.variables))
	if err := cmp.Or(err, u.start(a, args[1:])); err != nil {
		return err
	}
	if u.schemaPath != "" {
		s, err := a.loadSchema(u.schemaPath, a.readsStdin(args[1:]))
		if err != nil {
			return err
		}
		u.parse = s.Parse
		u.trace = func(n *dom.Node) (*docdata.Place, error) {
			places := &docdata.Place{}
			return places, s.ParseInto(tree.Node(n.Ref()), places)
		}
	}
	u.oneAtATime = u.program.MayHalt()
	u.issueStyle = a.style(a.stderr, output.Text)
	err = u.runAll(args[1:], u.updateFile)
	u.matched = true
	u.conclude()
	return err
}

func (u *updating) updateFile(j *job) {
	if u.inPlace && u.isRepeat(j.path) {
		return
	}
	result, err := u.tidied(u.apply(j))
	if issues, hasIssues := errors.AsType[extract.Issues](err); hasIssues {
		for _, found := range issue.InLineOrder(issue.Findings(issues)) {
			j.notes = append(j.notes, u.issueStyle.Issue(found, j.doc.Text)+"\n")
		}
		err = &source.Error{File: j.path, Err: errors.New("it does not fit the schema, so it has no data to update")}
	}
	if err != nil {
		failEdit(j, err)
		return
	}
	u.deliver(j, result)
}

// apply leaves a document alone when the program gives nothing for it, as after select.
func (u *updating) apply(j *job) (*rewrite.Result, error) {
	old, err := u.parse(tree.Node(j.doc.Root.Ref()))
	if err != nil {
		return nil, err
	}
	var results []any
	err = j.start(u.program).OnValue(context.Background(), old, j.doc.Root, func(result any) bool {
		results = append(results, result)
		return len(results) < 2
	})
	switch {
	case err != nil:
		return nil, &source.Error{File: j.path, Err: err}
	case len(results) == 0:
		return rewrite.Unchanged(j.doc), nil
	case len(results) > 1 || sourced.At(results[0], 0).Shape != sourced.At(old, 0).Shape:
		cause := fmt.Errorf(`the program must give the whole data once, as .status = "done" does; it gave %s`, phrase.Clip(data.Text(results)))
		return nil, &source.Error{File: j.path, Err: cause}
	}
	return writeback.Write(j.doc.Root, u.trace, results[0])
}
