package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/mdq/mdq/internal/cli/output"
	"github.com/mdq/mdq/internal/guard"
	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/system/files"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/schema"
)

// checking is "mdq check".
type checking struct {
	schemaPaths                          []string
	format, config, baseline, toBaseline string
	quiet, jsonSchema, links, filled     bool

	*runner
	guard           *guard.Guard
	known, recorded *guard.Baseline
	sarif           output.SARIF

	issues, warnings, withFindings int
}

func (a *app) checkCommand() *cobra.Command {
	c := &checking{}
	cmd := &cobra.Command{
		Use:   "check [PATH...]",
		Short: "Hold documents to the repository's checks, to a schema, or to their links",
		Long:  helpText("check"),
		RunE:  func(_ *cobra.Command, args []string) error { return c.run(a, args) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringArrayVar(&c.schemaPaths, "schema", nil, schemaHelp+"; give it again for several")
	flags.BoolVar(&c.filled, "filled", false, "report required sections that are empty, or still the template's text")
	flags.BoolVar(&c.links, "links", false, "report the links that lead to no file or anchor")
	flags.Var(&once{value: &c.config}, "config", "read the checks from `file`, not from the nearest .mdq.yaml")
	flags.Var(&once{value: &c.baseline}, "baseline", "report only the issues that `file` does not have")
	flags.Var(&once{value: &c.toBaseline}, "write-baseline", "record today's issues in `file`")
	choiceFlag(cmd, flags, &c.format, "output", "o", "text", "`format`", "text", "json", "github", "sarif")
	a.compactFlag(flags)
	flags.BoolVarP(&c.quiet, "quiet", "q", false, "print nothing")
	flags.BoolVar(&c.jsonSchema, "json-schema", false, "print the JSON Schema of schema files, for editors")
	a.jsonInputFlag(cmd)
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

func (c *checking) run(a *app, args []string) error {
	if c.jsonSchema {
		_, err := fmt.Fprintf(a.stdout, "%s\n", schema.FormatJSONSchema())
		return err
	}
	byFlags := len(c.schemaPaths) > 0 || c.links
	if !byFlags && a.input.jsonField != "" {
		return errors.New("--json-input needs --schema or --links, since .mdq.yaml goes by the paths of files")
	}
	load := c.loadConfig
	if byFlags {
		load = c.loadFlags
	}
	if err := load(a, args); err != nil {
		return err
	}
	if err := c.loadBaselines(len(args) > 0 || a.input.filesFrom != ""); err != nil {
		return err
	}
	c.runner = a.newRunner(a.style(a.stdout, output.JSON))
	if !byFlags {
		return c.conclude(c.checkRepository(args))
	}
	return c.conclude(c.runner.run(args, nil, func(j *job) { c.checkFile(j, "") }))
}

func (c *checking) loadFlags(a *app, args []string) error {
	if c.config != "" {
		return errors.New("--config cannot be used with --schema or --links; put those checks into the file")
	}
	if c.filled && len(c.schemaPaths) == 0 {
		return errors.New("--filled needs --schema")
	}
	c.guard = &guard.Guard{}
	for i, path := range c.schemaPaths {
		loaded, err := a.loadSchema(path, a.readsStdin(args) || slices.Contains(c.schemaPaths[:i], files.Stdin))
		if err != nil {
			return err
		}
		if c.filled {
			loaded = loaded.Filled()
		}
		c.guard.Checks = append(c.guard.Checks, guard.SchemaCheck(loaded))
	}
	if c.links {
		c.guard.Checks = append(c.guard.Checks, guard.LinkCheck())
	}
	return nil
}

// loadBaselines keeps the old entries of other documents when only some are checked.
func (c *checking) loadBaselines(isPartial bool) (err error) {
	if c.toBaseline == "" {
		if path := cmp.Or(c.baseline, c.guard.BaselinePath); path != "" {
			c.known, err = guard.ReadBaseline(path)
		}
		return err
	}
	if c.baseline != "" {
		return errors.New("--baseline and --write-baseline cannot be used together")
	}
	c.recorded = guard.NewBaseline(c.toBaseline)
	if info, err := os.Stat(c.toBaseline); err != nil || info.Size() == 0 {
		return nil //nolint:nilerr // there is none yet
	}
	old, err := guard.ReadBaseline(c.toBaseline)
	if failed, ok := errors.AsType[*source.Error](err); ok && failed.Line > 1 && !isPartial {
		return nil // it is a baseline, and is written anew
	}
	if isPartial {
		c.recorded = old
	}
	return err
}

func (c *checking) conclude(err error) error {
	if err != nil {
		return err
	}
	out := c.newResults("")
	switch {
	case c.recorded != nil:
		err = c.writeBaseline()
	case c.format == "sarif" && !c.quiet:
		err = out.Value(c.sarif.Log(buildVersion(), !c.failed), nil)
		if c.sarif.LeftOut > 0 {
			c.complain(errors.New(c.sarif.Shortfall()))
		}
	case c.format == "text" && c.style.Terminal && !c.quiet && !c.failed:
		out.Line(c.summary())
	}
	c.write(out)
	c.finish(c.issues == 0)
	return err
}

func (c *checking) writeBaseline() error {
	if c.failed {
		return errors.New("the baseline is not written, since not every document could be checked")
	}
	content, count := c.recorded.Bytes()
	if err := files.Write(c.toBaseline, content); err != nil {
		return err
	}
	if !c.quiet {
		c.complain(fmt.Errorf("%s has %s", c.toBaseline, phrase.Count(count, "issue")))
	}
	return nil
}

func (c *checking) summary() string {
	if c.issues+c.warnings == 0 {
		return "No issues in " + phrase.Count(c.files, "file")
	}
	counts := phrase.Count(c.issues, "issue")
	if c.warnings > 0 {
		counts += " and " + phrase.Count(c.warnings, "warning")
	}
	return fmt.Sprintf("\n%s in %d of %s", counts, c.withFindings, phrase.Count(c.files, "file"))
}

// checkFile is given the document's name as the configuration's globs see it.
func (c *checking) checkFile(j *job, name string) {
	report, err := c.guard.Run(j.doc, name, c.format == "json")
	if err != nil {
		j.fail(err)
		return
	}
	if report.HasUniques() && j.turn.Wait() {
		c.guard.Repeats(report)
	}
	if c.recorded != nil {
		j.then = c.recorded.Record(report)
		return
	}
	if c.known != nil {
		c.known.Sift(report)
	}
	found := report.Findings
	results := c.print(j, report)
	j.then = func() {
		for _, one := range found {
			if one.IsWarning {
				c.warnings++
			} else {
				c.issues++
			}
		}
		c.withFindings += min(len(found), 1)
		for _, one := range results {
			c.sarif.Add(one)
		}
	}
}

// print returns what must wait for the one SARIF log.
func (c *checking) print(j *job, report *guard.Report) (results []output.Result) {
	if c.quiet {
		return nil
	}
	if c.format == "json" {
		j.print(jsonReport(j.path, report.Data, report.Findings))
		return nil
	}
	for _, one := range issue.InLineOrder(report.Findings) {
		switch c.format {
		case "text":
			j.results.Line(c.style.Issue(one, j.doc.Text))
		case "github":
			j.results.Line(output.Annotation(one))
		case "sarif":
			results = append(results, output.NewResult(one, j.doc.Text))
		}
	}
	return results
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
