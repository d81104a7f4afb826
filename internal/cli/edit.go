package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/rewrite"
	"github.com/mdq/mdq/internal/system/files"
	"github.com/mdq/mdq/internal/text/lex"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/text/terminal"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/jq"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

// editing is "mdq edit".
type editing struct {
	writing
	quiet, relink, create bool
	expected              int // negative for any number
	variables             variables

	query  *query.Query
	action rewrite.Action
	held   []*rewrite.Result // for --relink
}

// editActions are the flags that say what is done: with a value by make, or without by plain.
var editActions = []struct {
	name, help string
	make       func(string) rewrite.Action
	plain      func() rewrite.Action
}{
	{name: "set", help: "set the match's `text`, escaped so that it stays text", make: rewrite.Set},
	{name: "update", help: "run the jq `program` on the match's JSON, and write what changed"},
	{name: "check", help: "tick a task", plain: func() rewrite.Action { return rewrite.Tick(true) }},
	{name: "uncheck", help: "untick a task", plain: func() rewrite.Action { return rewrite.Tick(false) }},
	{name: "replace", help: "put `markdown` in place of the match; here and below, - reads it from standard input", make: rewrite.Replace},
	{name: "before", help: "put `markdown` before the match", make: rewrite.Before},
	{name: "after", help: "put `markdown` after the match", make: rewrite.After},
	{name: "prepend", help: "put `markdown` inside the match, at its start", make: rewrite.Prepend},
	{name: "append", help: "put `markdown` inside the match, at its end", make: rewrite.Append},
	{name: "delete", help: "remove the match", plain: rewrite.Delete},
}

func (a *app) editCommand() *cobra.Command {
	e := &editing{}
	cmd := &cobra.Command{
		Use:               "edit SELECTOR ACTION [PATH...]",
		Short:             "Change what a selector matches, and leave every other byte alone",
		Long:              helpText("edit"),
		ValidArgsFunction: completeSelector,
		RunE:              func(cmd *cobra.Command, args []string) error { return e.run(a, cmd, args) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	for _, action := range editActions {
		if action.plain != nil {
			flags.Bool(action.name, false, action.help)
		} else {
			flags.Var(&once{value: new(string)}, action.name, action.help)
		}
	}
	e.declare(flags)
	flags.BoolVar(&e.create, "create", false, "first make the section, label, front matter or region that is missing")
	flags.IntVar(&e.expected, "expect", 0, "refuse a file that has not exactly `n` matches")
	flags.BoolVar(&e.relink, "relink", false, "also rewrite the links to the anchors that change; needs -i or --diff")
	flags.BoolVarP(&e.quiet, "quiet", "q", false, "say nothing when there is no match")
	e.variables = variablesFlag(cmd)
	return cmd
}

func (e *editing) run(a *app, cmd *cobra.Command, args []string) (err error) {
	if len(args) == 0 {
		return errors.New("a selector is needed, as in: mdq edit 'label:Status' --set done FILE")
	}
	if _, _, piped := lex.Split(args[0]); piped {
		return errors.New("edit takes a selector with no jq program; give the program to --update")
	}
	e.query, err = compileSelector(cmd, args[0], e.variables)
	if err != nil {
		return err
	}
	paths := args[1:]
	if err := cmp.Or(e.start(a, paths), e.checkFlags(cmd, paths)); err != nil {
		return err
	}
	e.locksFiles = e.inPlace && !e.relink
	e.keepsNodes = e.relink
	e.action, err = e.chooseAction(cmd, paths)
	if err != nil {
		return err
	}
	err = e.runAll(paths, e.editFile)
	if err == nil && len(e.held) > 0 {
		err = e.relinkAll(e.held)
	}
	e.conclude()
	return err
}

func (e *editing) checkFlags(cmd *cobra.Command, paths []string) error {
	switch {
	case !cmd.Flags().Changed("expect"):
		e.expected = -1
	case e.expected < 0:
		return errors.New("--expect takes a number from 0")
	}
	if e.relink && (!e.inPlace && !e.diff || e.readsStdin(paths) && e.input.filesFrom == "") {
		return errors.New("--relink changes other files too, so it needs -i or --diff, and a path")
	}
	_, err := atMostOne(cmd, "create", "delete")
	return err
}

func (e *editing) chooseAction(cmd *cobra.Command, paths []string) (rewrite.Action, error) {
	var names []string
	for _, action := range editActions {
		names = append(names, action.name)
	}
	name, err := atMostOne(cmd, names...)
	if err != nil {
		return rewrite.Action{}, err
	}
	if name == "" {
		return rewrite.Action{}, errors.New("an action is needed: --" + strings.Join(names, ", --"))
	}
	action := editActions[slices.Index(names, name)]
	value := cmd.Flags().Lookup(name).Value.String()
	switch {
	case action.plain != nil && value == "false":
		return rewrite.Action{}, fmt.Errorf("--%s takes no value", name)
	case action.plain != nil:
		return action.plain(), nil
	case name == "update":
		return e.updateAction(value)
	case name != "set" && value == files.Stdin:
		value, err = e.readStdin(paths)
	}
	return action.make(value), err
}

func (e *editing) readStdin(paths []string) (string, error) {
	if e.readsStdin(paths) {
		return "", errStdinTwice
	}
	raw, err := files.Read(e.input.options(files.Stdin), e.stdin, nil)
	if err != nil {
		return "", err
	}
	text, err := source.Decode(files.Stdin, raw, "")
	if err != nil {
		return "", err
	}
	return string(text.Bytes), nil
}

// updateAction leaves a match alone when the program gives nothing for it, as after select.
func (e *editing) updateAction(text string) (rewrite.Action, error) {
	program, err := jq.Compile(text, jq.Options{Variables: e.variables, Environment: true})
	if err != nil {
		return rewrite.Action{}, err
	}
	e.oneAtATime = program.MayHalt()
	return rewrite.Update(func(n *dom.Node) (map[string]any, error) {
		var results []any
		run := program.Start(n.Doc.Text.Name)
		run.Log = func(text string) { e.log(terminal.Printable(text)) }
		err := run.OnNode(context.Background(), n, func(result any) bool {
			results = append(results, result)
			return len(results) < 2
		})
		if err != nil || len(results) == 0 {
			return nil, err
		}
		object, isObject := results[0].(*data.Object)
		if !isObject || len(results) > 1 {
			return nil, fmt.Errorf(`--update must give the match's object once, as .text = "new" does; it gave %s`, phrase.Clip(data.Text(results)))
		}
		return withDeletions(n, maps.Collect(object.All()))
	}), nil
}

// withDeletions makes null of the fields that a program took out of the match's object, and refuses what
// a node cannot be without. An object that the program built itself names only what is to change.
func withDeletions(n *dom.Node, fields map[string]any) (map[string]any, error) {
	has := func(name string) bool {
		_, present := fields[name]
		return present
	}
	if !has("kind") {
		return fields, nil
	}
	if has("markdown") && !has("text") {
		return nil, errors.New(`"text" cannot be deleted; set it to "", or use --delete`)
	}
	if cells, ok := fields["cells"].(*data.Object); ok && n.Kind == dom.Row && cells.Len() < len(n.Children()) {
		for _, column := range n.Parent.Columns() {
			if _, kept := cells.Get(column); !kept {
				return nil, fmt.Errorf(`one row cannot lose the column %s; to empty the cell, set it to ""`, phrase.Show(column))
			}
		}
	}
	for _, name := range n.Kind.OwnFields() {
		if !has(name) {
			fields[name] = nil
		}
	}
	return fields, nil
}

func (e *editing) editFile(j *job) {
	if (e.inPlace || e.relink) && e.isRepeat(j.path) {
		return
	}
	result, err := e.tidied(e.apply(j.doc))
	switch _, none := errors.AsType[*match.NoMatchError](err); {
	case none:
		e.taken.Delete(files.RealPath(j.path)) // it may still have links to mend
		if !e.several && !e.quiet {
			j.note(&source.Error{File: j.path, Err: err})
		}
	case err != nil:
		failEdit(j, err)
	case e.relink:
		j.then = func() { e.matched, e.held = true, append(e.held, result) }
	default:
		e.deliver(j, result)
	}
}

func (e *editing) apply(doc *dom.Document) (*rewrite.Result, error) {
	created := rewrite.Unchanged(doc)
	if e.create {
		var err error
		created, err = rewrite.Create(doc, e.query)
		if err != nil {
			return nil, err
		}
	}
	nodes, err := rewrite.Matches(tree.Node(created.New.Root.Ref()), e.query)
	if _, none := errors.AsType[*match.NoMatchError](err); e.expected >= 0 && len(nodes) != e.expected && (err == nil || none) {
		return nil, unexpected(doc, nodes, e.expected)
	}
	if err != nil {
		return nil, err
	}
	result, err := rewrite.Apply(nodes, e.action)
	if err != nil {
		return nil, err
	}
	return created.Then(result), nil
}

func unexpected(doc *dom.Document, nodes []*dom.Node, expected int) error {
	const most = 10
	found := "none"
	if len(nodes) > 0 {
		var lines []string
		for _, n := range nodes[:min(len(nodes), most)] {
			lines = append(lines, strconv.Itoa(n.Doc.Text.Line(n.Start)))
		}
		if len(nodes) > most {
			lines = append(lines, "others")
		}
		found = fmt.Sprintf("%d, on line %s", len(nodes), phrase.Join(lines, "and"))
	}
	return &source.Error{File: doc.Text.Name, Err: fmt.Errorf("edit refused: --expect asks for exactly %d, and the selector finds %s", expected, found)}
}
