package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mdq/mdq/internal/data"
	"github.com/mdq/mdq/internal/dom"
	"github.com/mdq/mdq/internal/files"
	"github.com/mdq/mdq/internal/issue"
	"github.com/mdq/mdq/internal/output"
	"github.com/mdq/mdq/internal/source"
	"github.com/mdq/mdq/internal/words"
	"github.com/mdq/mdq/schema"
	"github.com/mdq/mdq/tree"
)

// checking is "mdq check".
type checking struct {
	schemaPath, format string
	quiet, jsonSchema  bool

	*runner
	schema             schema.Schema
	kept               issue.Issues // for SARIF
	issues, withIssues int
}

func (a *app) checkCommand() *cobra.Command {
	c := &checking{}
	cmd := &cobra.Command{
		Use:   "check --schema FILE [PATH...]",
		Short: "Hold documents to a schema or a template",
		Long:  helpText("check"),
		RunE:  func(_ *cobra.Command, args []string) error { return c.run(a, args) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	schemaFlag(flags, &c.schemaPath)
	choiceFlag(cmd, flags, &c.format, "output", "o", "text", "`format`", "text", "json", "github", "sarif")
	a.compactFlag(flags)
	flags.BoolVarP(&c.quiet, "quiet", "q", false, "print nothing")
	flags.BoolVar(&c.jsonSchema, "json-schema", false, "print the JSON Schema of schema files, for editors")
	return cmd
}

func (a *app) loadSchema(path string, stdinTaken bool) (schema.Schema, error) {
	if path == files.Stdin && stdinTaken {
		return schema.Schema{}, errStdinTwice
	}
	raw, err := files.Read(dom.Options{Name: path}, a.stdin, nil)
	if err != nil {
		return schema.Schema{}, err
	}
	text, err := source.Decode(path, raw, "")
	if err == nil && text.Warning() != nil && a.input.encoding != "" { // --encoding is the documents'; a UTF-8 schema stays so
		text, err = source.Decode(path, raw, a.input.encoding)
	}
	if err != nil {
		return schema.Schema{}, err
	}
	if text.Warning() != nil {
		a.complain(text.Warning())
	}
	return schema.Load(path, text.Bytes)
}

func (c *checking) run(a *app, args []string) (err error) {
	if c.jsonSchema {
		_, err := fmt.Fprintf(a.stdout, "%s\n", schema.FormatJSONSchema())
		return err
	}
	if c.schemaPath == "" {
		return errors.New("a schema is needed, as in: mdq check --schema template.md docs")
	}
	if c.schema, err = a.loadSchema(c.schemaPath, a.readsStdin(args)); err != nil {
		return err
	}
	c.runner = a.newRunner(a.style(a.stdout, output.JSON))
	if err := c.runner.run(args, nil, c.checkFile); err != nil {
		return err
	}
	sheet := c.newSheet("")
	if c.format == "sarif" && !c.quiet {
		err = sheet.Value(output.SARIF(c.kept, buildVersion(), !c.failed), nil)
	} else if c.format == "text" && c.style.Terminal && !c.quiet && !c.failed {
		sheet.Line(c.summary())
	}
	c.write(sheet)
	c.finish(c.issues == 0)
	return err
}

func (c *checking) summary() string {
	if c.issues == 0 {
		return "No issues in " + words.Count(c.files, "file")
	}
	return fmt.Sprintf("\n%s in %d of %s", words.Count(c.issues, "issue"), c.withIssues, words.Count(c.files, "file"))
}

func (c *checking) checkFile(j *job) {
	var value any
	var err error
	if doc := tree.Node(j.doc.Root.Ref()); c.format == "json" {
		value, err = c.schema.Parse(doc)
	} else {
		err = c.schema.Check(doc)
	}
	issues, hasIssues := errors.AsType[issue.Issues](err)
	if err != nil && !hasIssues {
		j.fail(err)
		return
	}
	j.faultReported = hasIssues
	j.then = func() {
		if c.issues += len(issues); hasIssues {
			c.withIssues++
		}
		if c.format == "sarif" {
			c.kept = append(c.kept, issues...)
		}
	}
	if c.quiet {
		return
	}
	if c.format == "json" {
		result := data.Of("file", j.path, "success", !hasIssues)
		if hasIssues {
			result.Set("error", data.Of("issues", issue.Objects(issues)))
		} else {
			result.Set("data", value)
		}
		j.print(result)
	}
	for _, found := range issues {
		switch c.format {
		case "text":
			j.sheet.Line(c.style.Issue(found, j.doc.Text))
		case "github":
			j.sheet.Line(output.Annotation(found))
		}
	}
}
