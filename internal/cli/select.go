package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mdq/mdq/internal/cli/output"
	"github.com/mdq/mdq/internal/text/lex"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/text/terminal"
	"github.com/mdq/mdq/internal/value/jq"
	"github.com/mdq/mdq/query"
)

// selection is "mdq SELECTOR".
type selection struct {
	format                                string
	raw, numbered, slurp                  bool
	count, withMatch, withoutMatch, quiet bool
	variables                             variables

	*runner
	selector string
	matched  bool
	query    *query.Query
	program  *jq.Program
	slurping *jq.Run
	gathered []any
	total    int
}

func (a *app) selectCommand() *cobra.Command {
	s := &selection{}
	cmd := &cobra.Command{
		Use:               "mdq SELECTOR [PATH...]",
		Short:             "Select, check, extract and edit parts of Markdown files",
		Long:              helpText("mdq"),
		Args:              cobra.ArbitraryArgs,
		ValidArgsFunction: completeSelector,
		RunE:              func(cmd *cobra.Command, args []string) error { return s.run(a, cmd, args) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	choiceFlag(cmd, flags, &s.format, "output", "o", "", "`format`", "markdown", "text", "json", "yaml", "csv", "table")
	flags.BoolVarP(&s.raw, "raw", "r", false, "print text alone, as -o text")
	a.compactFlag(flags)
	flags.BoolVarP(&s.numbered, "line-number", "n", false, "print file:line:column: and the first line")
	flags.BoolVar(&s.count, "count", false, "print the number of matches")
	flags.BoolVarP(&s.withMatch, "files-with-matches", "l", false, "print the files that have a match")
	flags.BoolVarP(&s.withoutMatch, "files-without-match", "L", false, "print the files that have none")
	flags.BoolVarP(&s.quiet, "quiet", "q", false, "print nothing, and stop at the first match")
	flags.BoolVarP(&s.slurp, "slurp", "s", false, "run jq once, on the array of all matches")
	s.variables = variablesFlag(cmd)
	a.jsonInputFlag(cmd)
	return cmd
}

func (s *selection) run(a *app, cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return errors.New("a selector is needed, as in: mdq '## Usage' README.md; see mdq --help")
	}
	if err := s.checkFlags(cmd); err != nil {
		return err
	}
	if err := s.compile(a, cmd, args[0]); err != nil {
		return err
	}
	style := a.style(a.stdout, output.Format(cmp.Or(s.format, "markdown")))
	style.Numbered = s.numbered
	s.runner = a.newRunner(style)
	s.keepsNodes, s.readsAll = s.slurp, !s.needsOnlyFirst()
	err := s.runner.run(args[1:], func() error {
		style.Headed = style.Terminal && s.several && !s.numbered && !s.needsOnlyFirst() && !style.Format.IsTabular()
		return nil
	}, s.search)
	if err != nil {
		return err
	}
	s.conclude()
	return nil
}

func (s *selection) checkFlags(cmd *cobra.Command) error {
	if s.raw && s.format != "" && s.format != "text" {
		return fmt.Errorf("-r is -o text, and cannot be used with -o %s", s.format)
	}
	if s.raw {
		s.format = "text"
	}
	if s.numbered && s.format != "" && s.format != "text" && s.format != "markdown" {
		return fmt.Errorf("-n cannot be used with -o %s; a match has the fields file, line and column", s.format)
	}
	if _, err := atMostOne(cmd, "count", "files-with-matches", "files-without-match"); err != nil {
		return err
	}
	_, err := atMostOne(cmd, "slurp", "files-with-matches", "files-without-match")
	return err
}

func (s *selection) compile(a *app, cmd *cobra.Command, pipeline string) (err error) {
	selector, program, piped := lex.Split(pipeline)
	s.selector = selector
	s.query, err = compileSelector(cmd, selector, s.variables)
	if err != nil {
		return err
	}
	if !piped && !s.slurp {
		return nil
	}
	if !piped {
		program = "."
	}
	if step := strings.TrimSpace(program); step == "- [ ]" { // jq would take it for a negated array
		return fmt.Errorf("| starts a jq program; to look inside a match, write %s >> task:open", strings.TrimSpace(selector))
	}
	options := a.jqOptions(s.variables)
	options.Records = options.Records && !s.slurp
	s.program, err = jq.Compile(program, options)
	if err != nil {
		return withProgramAdvice(err, selector, program)
	}
	s.slurping = s.program.Start("")
	s.slurping.Log = func(text string) { s.log(terminal.Printable(text)) }
	s.gathered = []any{}
	return nil
}

// compileSelector also knows what else a word in the selector's place is likely to be.
func compileSelector(cmd *cobra.Command, selector string, values variables) (*query.Query, error) {
	q, err := query.Compile(selector, jq.Variables(values)...)
	if err == nil {
		return q, nil
	}
	if _, statErr := os.Stat(selector); statErr == nil {
		return nil, fmt.Errorf("%w\n%s is a path, and the selector comes first; to see one for each heading: mdq outline %s", err, selector, selector)
	}
	for _, sub := range cmd.Commands() {
		if _, near := phrase.Nearest(selector, []string{sub.Name()}); near && !strings.ContainsAny(selector, " :[") {
			return nil, fmt.Errorf("%w\nor did you mean: mdq %s?", err, sub.Name())
		}
	}
	if fault, ok := errors.AsType[*query.SyntaxError](err); ok && strings.HasPrefix(fault.Message, "the variable") {
		return nil, fmt.Errorf("%w\nset it with --arg name=value", err)
	}
	return nil, err
}

func (s *selection) needsOnlyFirst() bool { return s.quiet || s.withMatch || s.withoutMatch }

func (s *selection) prints() bool { return !s.needsOnlyFirst() && !s.count }

func (s *selection) conclude() {
	out := s.newResults("")
	if s.slurp {
		var printErr error
		err := s.slurping.OnGathered(s.gathered, func(value any) bool {
			s.total++
			if s.prints() {
				printErr = out.Value(value, s.slurping.NodeOf(value))
			}
			return printErr == nil
		})
		err = cmp.Or(err, printErr)
		if halt, ok := errors.AsType[*jq.Halt](err); ok {
			s.halted = halt
			defer fmt.Fprint(s.stderr, terminal.Printable(halt.Message))
		} else if err != nil {
			s.complain(err)
			s.failed = true
		}
	}
	if s.count && !s.quiet {
		out.Line(strconv.Itoa(s.total))
	}
	s.write(out)
	s.advise()
	s.finish(s.total > 0 && (!s.slurp || len(s.gathered) > 0))
}
