package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/mdq/mdq/internal/cli/output"
	"github.com/mdq/mdq/internal/links"
	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/system/files"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/schema"
	"github.com/mdq/mdq/tree"
)

// checking is "mdq check".
type checking struct {
	schemaPaths              []string
	format                   string
	quiet, jsonSchema, links bool

	*runner
	schemas            []schema.Schema
	sarif              output.SARIF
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
	flags.StringArrayVar(&c.schemaPaths, "schema", nil, schemaHelp+"; give it again for several")
	flags.BoolVar(&c.links, "links", false, "report the links that lead to no file or anchor")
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
	if len(c.schemaPaths) == 0 && !c.links {
		return errors.New("a schema is needed, as in: mdq check --schema template.md docs")
	}
	for i, path := range c.schemaPaths {
		loaded, err := a.loadSchema(path, a.readsStdin(args) || slices.Contains(c.schemaPaths[:i], files.Stdin))
		if err != nil {
			return err
		}
		c.schemas = append(c.schemas, loaded)
	}
	c.runner = a.newRunner(a.style(a.stdout, output.JSON))
	if err := c.runner.run(args, nil, c.checkFile); err != nil {
		return err
	}
	out := c.newResults("")
	if c.format == "sarif" && !c.quiet {
		err = out.Value(c.sarif.Log(buildVersion(), !c.failed), nil)
		if c.sarif.LeftOut > 0 {
			c.complain(errors.New(c.sarif.Shortfall()))
		}
	} else if c.format == "text" && c.style.Terminal && !c.quiet && !c.failed {
		out.Line(c.summary())
	}
	c.write(out)
	c.finish(c.issues == 0)
	return err
}

func (c *checking) summary() string {
	if c.issues == 0 {
		return "No issues in " + phrase.Count(c.files, "file")
	}
	return fmt.Sprintf("\n%s in %d of %s", phrase.Count(c.issues, "issue"), c.withIssues, phrase.Count(c.files, "file"))
}

// validate applies every schema. The data, which only JSON needs, is an array if there are several.
func (c *checking) validate(doc tree.Node) (value any, issues issue.Issues, err error) {
	values := make([]any, len(c.schemas))
	reported := map[string]bool{} // by an earlier schema
	for i, s := range c.schemas {
		if c.format == "json" {
			values[i], err = s.Parse(doc)
		} else {
			err = s.Check(doc)
		}
		more, areIssues := errors.AsType[issue.Issues](err)
		if err != nil && !areIssues {
			return nil, nil, err
		}
		if len(c.schemas) == 1 {
			return values[0], more, nil
		}
		more = slices.DeleteFunc(more, func(found issue.Issue) bool { return reported[found.Error()] })
		for _, found := range more {
			issues = append(issues, found)
			reported[found.Error()] = true
		}
	}
	return values, issues, nil
}

func (c *checking) checkFile(j *job) {
	value, issues, err := c.validate(tree.Node(j.doc.Root.Ref()))
	found := issue.Findings(issues)
	if err == nil && c.links {
		var more []issue.Finding
		more, err = links.Check(j.doc, func(string) bool { return false })
		found = append(found, more...)
	}
	if err != nil {
		j.fail(err)
		return
	}
	var results []output.Result
	j.then = func() {
		for _, one := range found {
			if !one.IsWarning {
				c.issues++
			}
		}
		c.withIssues += min(len(found), 1)
		for _, one := range results {
			c.sarif.Add(one)
		}
	}
	if c.quiet {
		return
	}
	if c.format == "json" {
		j.print(jsonReport(j.path, value, found))
		return
	}
	for _, one := range issue.InLineOrder(found) {
		switch c.format {
		case "text":
			j.results.Line(c.style.Issue(one, j.doc.Text))
		case "github":
			j.results.Line(output.Annotation(one))
		case "sarif":
			results = append(results, output.NewResult(one, j.doc.Text))
		}
	}
}

func jsonReport(path string, value any, found []issue.Finding) *data.Object {
	var issues, warnings []any
	for _, one := range found {
		if one.IsWarning {
			warnings = append(warnings, one.Object())
		} else {
			issues = append(issues, one.Object())
		}
	}
	report := data.Of("file", path, "success", true, "data", value)
	if len(issues) > 0 {
		report = data.Of("file", path, "success", false, "error", data.Of("issues", issues))
	}
	if len(warnings) > 0 {
		report.Set("warnings", warnings)
	}
	return report
}
