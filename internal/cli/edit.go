package cli

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/signal"
	"slices"
	"strings"
	"sync"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/mdq/mdq/internal/cli/output"
	"github.com/mdq/mdq/internal/links"
	"github.com/mdq/mdq/internal/markdown/dom"
	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/rewrite"
	"github.com/mdq/mdq/internal/system/files"
	"github.com/mdq/mdq/internal/text/lex"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/internal/value/jq"
	"github.com/mdq/mdq/match"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

// editing is "mdq edit".
type editing struct {
	inPlace, diff, quiet, relink bool
	variables                    variables

	*runner
	query   *query.Query
	action  rewrite.Action
	matched bool
	held    []*rewrite.Result // for --relink
	written sync.Map          // the real paths of the files taken so far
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
	flags.BoolVarP(&e.inPlace, "in-place", "i", false, "write the files")
	flags.BoolVar(&e.diff, "diff", false, "print a unified diff")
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
	e.runner = a.newRunner(a.style(a.stdout, output.Text))
	e.keepsBytes = true
	e.readsAll = true
	e.locksFiles = e.inPlace && !e.relink
	e.keepsNodes = e.relink
	paths := args[1:]
	if e.relink && (!e.inPlace && !e.diff || e.readsStdin(paths) && a.input.filesFrom == "") {
		return errors.New("--relink changes other files too, so it needs -i or --diff, and a path")
	}
	if e.inPlace && (slices.Contains(paths, files.Stdin) || len(paths) == 0 && a.input.filesFrom == "") {
		return errors.New("-i needs the files or folders to write; standard input cannot be written")
	}
	e.action, err = e.chooseAction(cmd, paths)
	if err != nil {
		return err
	}
	if e.inPlace {
		defer cleanUpOnInterrupt()()
	}
	err = e.runner.run(paths, func() error {
		if e.several && !e.inPlace && !e.diff {
			return errors.New("several files need -i or --diff")
		}
		return nil
	}, e.editFile)
	if err == nil && len(e.held) > 0 {
		err = e.relinkAll(e.held)
	}
	e.finish(e.matched)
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
		err := program.Start(n.Doc.Text.Name).OnNode(context.Background(), n, func(result any) bool {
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
	result, err := e.apply(j.doc)
	if _, none := errors.AsType[*match.NoMatchError](err); none {
		e.written.Delete(files.RealPath(j.path)) // it may still have links to mend
		if !e.several && !e.quiet {
			j.note(&source.Error{File: j.path, Err: err})
		}
		return
	}
	if halt, ok := errors.AsType[*jq.Halt](err); ok && halt.Status == statusOK {
		j.fail(&source.Error{File: j.path, Err: errors.New("the program halted, so this file and those after it are not edited")})
	}
	if err == nil && !e.relink {
		err = e.deliver(j, result)
	}
	if err != nil {
		j.fail(err)
		return
	}
	j.then = func() {
		e.matched = true
		if e.relink {
			e.held = append(e.held, result)
		}
	}
}

func (e *editing) apply(doc *dom.Document) (*rewrite.Result, error) {
	nodes, err := rewrite.Matches(tree.Node(doc.Root.Ref()), e.query)
	if err != nil {
		return nil, err
	}
	return rewrite.Apply(nodes, e.action)
}

// deliver writes or prints an edit, and says which links in the file it has broken.
func (e *editing) deliver(j *job, result *rewrite.Result) error {
	if old := j.doc.Text.Raw; e.inPlace && !bytes.Equal(result.Bytes, old) {
		if err := files.Replace(j.path, old, bytes.NewReader(result.Bytes)); err != nil {
			return err
		}
	}
	if e.diff {
		j.results.Diff(j.doc, result.Bytes)
	} else if !e.inPlace {
		j.results.Document(j.doc, result.Bytes)
	}
	broken, err := links.BrokenWithin(result)
	if err != nil {
		broken = append(broken, fmt.Errorf("its links were not looked at: %w", err))
	}
	for _, link := range broken {
		j.note(link)
	}
	return nil
}

// isRepeat keeps a file that is named twice, perhaps through a link, from being edited twice.
func (e *editing) isRepeat(path string) bool {
	_, seen := e.written.LoadOrStore(files.RealPath(path), true)
	return seen
}

// cleanUpOnInterrupt has a signal remove the temporary files before it ends the process.
func cleanUpOnInterrupt() (stop func()) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	go func() {
		if received, ok := (<-signals).(syscall.Signal); ok {
			files.Abandon()
			os.Exit(128 + int(received))
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
	}
}
