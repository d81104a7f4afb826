package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mdq/mdq/extract"
	"github.com/mdq/mdq/internal/cli/output"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/internal/value/jq"
	"github.com/mdq/mdq/tree"
)

// extraction is "mdq extract".
type extraction struct {
	schemaPath, format, programText string
	jsonSchema                      bool
	variables                       variables

	*runner
	parse      func(tree.Node) (any, error)
	program    *jq.Program
	issueStyle *output.Style
	hadIssues  bool
}

func (a *app) extractCommand() *cobra.Command {
	e := &extraction{parse: extract.Data}
	cmd := &cobra.Command{
		Use:   "extract [--schema FILE] [PATH...]",
		Short: "Print documents as data",
		Long:  helpText("extract"),
		RunE:  func(_ *cobra.Command, args []string) error { return e.run(a, args) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(&once{value: &e.schemaPath}, "schema", schemaHelp)
	choiceFlag(cmd, flags, &e.format, "output", "o", "", "`format`", "json", "yaml", "csv", "table")
	a.compactFlag(flags)
	flags.Var(&once{value: &e.programText}, "jq", "run a jq `program` on each document's data; $file is its path")
	flags.BoolVar(&e.jsonSchema, "json-schema", false, "print the JSON Schema of the schema's data")
	e.variables = variablesFlag(cmd)
	a.jsonInputFlag(cmd)
	completeFlag(cmd, "jq")
	return cmd
}

func (e *extraction) run(a *app, args []string) (err error) {
	if e.jsonSchema {
		return e.printJSONSchema(a)
	}
	if e.schemaPath != "" {
		s, err := a.loadSchema(e.schemaPath, a.readsStdin(args))
		if err != nil {
			return err
		}
		e.parse = s.Parse
	}
	format := output.Format(e.format)
	if e.programText != "" {
		e.program, err = jq.Compile(e.programText, a.jqOptions(e.variables))
		if err != nil {
			return err
		}
	} else if format == "" {
		format = output.JSON
	}
	e.runner = a.newRunner(a.style(a.stdout, format))
	e.issueStyle = a.style(a.stderr, output.Text)
	err = e.runner.run(args, func() error {
		e.style.Headed = e.style.Terminal && e.several && !format.IsTabular()
		return nil
	}, e.extractFile)
	e.finish(!e.hadIssues)
	return err
}

func (e *extraction) printJSONSchema(a *app) error {
	if e.schemaPath == "" {
		return errors.New("--json-schema needs --schema; for the JSON Schema of schema files, see mdq check --json-schema")
	}
	s, err := a.loadSchema(e.schemaPath, false)
	if err != nil {
		return err
	}
	described, err := s.JSONSchema()
	if err == nil {
		_, err = fmt.Fprintf(a.stdout, "%s\n", described)
	}
	return err
}

func (e *extraction) extractFile(j *job) {
	value, err := e.parse(tree.Node(j.doc.Root.Ref()))
	issues, hasIssues := errors.AsType[extract.Issues](err)
	switch {
	case hasIssues:
		for _, found := range issue.InLineOrder(issue.Findings(issues)) {
			j.notes = append(j.notes, e.issueStyle.Issue(found, j.doc.Text)+"\n")
		}
		j.then = func() { e.hadIssues = true }
	case err != nil:
		j.fail(err)
	case e.program == nil:
		j.print(value)
	default:
		err := j.start(e.program).OnValue(context.Background(), value, j.doc.Root, func(result any) bool {
			j.print(result)
			return j.spill()
		})
		if err != nil {
			j.failInFile(err)
		}
	}
}
