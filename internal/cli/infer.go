package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/mdq/mdq/internal/cli/output"
	"github.com/mdq/mdq/internal/infer"
	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/schema"
	"github.com/mdq/mdq/tree"
)

func (a *app) inferCommand() *cobra.Command {
	var format string
	var share int
	cmd := &cobra.Command{
		Use:   "infer [PATH...]",
		Short: "Print a schema that fits the documents",
		Long:  helpText("infer"),
		RunE: func(_ *cobra.Command, args []string) error {
			if share < 1 || share > 100 {
				return errors.New("--share is a percentage, from 1 to 100")
			}
			return a.newRunner(a.style(a.stdout, output.Text)).infer(args, format, share)
		},
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().IntVar(&share, "share", 90, "require what this `percentage` of the documents have")
	choiceFlag(cmd, cmd.Flags(), &format, "output", "o", "yaml", "`format`", "yaml", "go")
	return cmd
}

func (r *runner) infer(args []string, format string, share int) error {
	var docs []*dom.Document
	r.keepsNodes = true
	err := r.run(args, nil, func(j *job) {
		doc := j.doc
		j.then = func() { docs = append(docs, doc) }
	})
	if err != nil {
		return err
	}
	fields := infer.Fields(docs, share)
	if len(fields) == 0 {
		r.complain(errors.New("the documents have no title, front matter key, opening label, table or section in common"))
		r.finish(false)
		return nil
	}
	text := infer.YAML(fields)
	inferred, err := schema.Load("the inferred schema", text)
	if err == nil && format == "go" {
		text, err = infer.Go(fields)
	}
	if err != nil {
		return err
	}
	out := r.newResults("")
	out.Bytes(text)
	r.write(out)
	r.finish(true)
	passing := slices.DeleteFunc(slices.Clone(docs), func(doc *dom.Document) bool { return inferred.Check(tree.Node(doc.Root.Ref())) != nil })
	r.complain(fmt.Errorf("%d of %s pass", len(passing), phrase.Count(len(docs), "document")))
	return nil
}
