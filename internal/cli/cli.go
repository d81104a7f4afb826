// Package cli is the mdq command: its flags, its subcommands and its exit statuses.
//
// Each subcommand is a function from one parsed file to its results. A runner does the rest: it finds and reads the
// files, spreads them over the cores, prints in order, and sets the status.
package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/mdq/mdq/internal/markdown/source"
	"github.com/mdq/mdq/internal/text/guess"
	"github.com/mdq/mdq/internal/text/phrase"
	"github.com/mdq/mdq/internal/text/terminal"
)

// The exit statuses, as grep's.
const (
	statusOK    = 0
	statusNone  = 1 // no match, or issues
	statusError = 2
)

// version is set when a release is built.
var version string

// app is one run of the command.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	input          inputFlags
	colour         string
	compact        bool
	status         int
}

// Main runs the command of this process, and returns its exit status.
func Main() int {
	ignorePipeSignal()
	ownsProcess = true
	return Run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
}

// Run runs the command, and returns its exit status.
func Run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{stdin: stdin, stdout: stdout, stderr: stderr}
	root := a.command()
	root.SetArgs(subcommandFirst(root, joinVariables(args)))
	if err := root.Execute(); err != nil {
		a.complain(err)
		return statusError
	}
	return a.status
}

// Command returns the command's definition, from which the man page and completions are made.
func Command() *cobra.Command {
	return (&app{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr}).command()
}

func (a *app) command() *cobra.Command {
	cobra.MousetrapHelpText = ""
	root := a.selectCommand()
	root.SilenceErrors, root.SilenceUsage = true, true
	root.Version = buildVersion()
	root.SetVersionTemplate("mdq {{.Version}}\n")
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetFlagErrorFunc(explainFlagError)
	root.SetUsageFunc(usage)
	a.input.declare(root)
	choiceFlag(root, root.PersistentFlags(), &a.colour, "color", "", "auto", "`when` to colour", "auto", "always", "never")
	root.PersistentFlags().SortFlags = false
	root.AddCommand(a.outlineCommand(), a.extractCommand(), a.checkCommand(), a.inferCommand(), a.editCommand(), a.updateCommand(), a.moveCommand(), selectorsTopic())
	return root
}

func buildVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// subcommandFirst lets any flag stand before the subcommand; cobra allows that only for the root's own.
func subcommandFirst(root *cobra.Command, args []string) []string {
	for _, sub := range root.Commands() {
		at := slices.Index(args, sub.Name())
		if at <= 0 {
			continue
		}
		if flags := sub.InheritedFlags(); onlyFlags(args[:at], sub.Flags(), flags) {
			return slices.Concat(args[at:at+1], args[:at], args[at+1:])
		}
	}
	return append([]string{}, args...) // for nil, cobra would read the process's arguments
}

// onlyFlags says whether args are whole flags of the sets, with their values.
func onlyFlags(args []string, sets ...*pflag.FlagSet) bool {
	all := pflag.NewFlagSet("", pflag.ContinueOnError)
	all.SetOutput(io.Discard)
	for _, set := range sets {
		all.AddFlagSet(set)
	}
	return all.ParseAll(args, func(*pflag.Flag, string) error { return nil }) == nil && all.NArg() == 0
}

func explainFlagError(cmd *cobra.Command, err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && unknown.GetSpecifiedShortnames() == "" {
		var names []string
		cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, "--"+f.Name) })
		if name, near := phrase.Nearest("--"+unknown.GetSpecifiedName(), names); near {
			return fmt.Errorf("%w; did you mean %s?", err, name)
		}
	}
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && strings.HasPrefix(unknown.GetSpecifiedShortnames(), " ") {
		return fmt.Errorf("%w; %s", err, dashAdvice(cmd, "-"+unknown.GetSpecifiedShortnames()))
	}
	return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
}

func dashAdvice(cmd *cobra.Command, argument string) string {
	if cmd.HasParent() {
		return "put -- before an argument that begins with -"
	}
	return guess.Fault(argument, 0)
}

func (a *app) complain(err error) { fmt.Fprint(a.stderr, complaint(err)) }

// complaint is an error's lines for standard error, where a user's text never commands the terminal.
func complaint(err error) string {
	message := strings.TrimRight(err.Error(), "\n")
	if mendable, ok := errors.AsType[*source.SettingError](err); ok {
		message += flagAdvice[mendable.Setting]
	}
	return "mdq: " + terminal.Printable(message) + "\n"
}

// flagAdvice ends a message of the library with the flag that mends it.
var flagAdvice = [...]string{source.MaxSize: ", the size that --max-size allows", source.Encoding: " with --encoding"}
