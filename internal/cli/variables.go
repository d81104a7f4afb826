package cli

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mdq/mdq/internal/cli/records"
	"github.com/mdq/mdq/internal/value/jq"
)

// variables are the values of --arg and --argjson.
type variables map[string]any

// variableFlag is one of the two flags.
type variableFlag struct {
	values variables
	isJSON bool
}

func (variableFlag) String() string { return "" }

func (variableFlag) Type() string { return "name=value" }

func (f variableFlag) Set(pair string) error {
	name, text, ok := strings.Cut(pair, "=")
	if !ok || !isVariableName(name) {
		return errors.New("expected name=value, with a name of letters, digits and _")
	}
	f.values[name] = text
	if !f.isJSON {
		return nil
	}
	var err error
	f.values[name], err = records.Parse([]byte(text))
	return err
}

func isVariableName(name string) bool {
	return name != "" && (name[0] < '0' || name[0] > '9') && !strings.ContainsFunc(name, func(r rune) bool {
		return r != '_' && (r < '0' || r > '9') && (r|0x20 < 'a' || r|0x20 > 'z')
	})
}

func variablesFlag(cmd *cobra.Command) variables {
	values := variables{}
	cmd.Flags().Var(variableFlag{values, false}, "arg", "set $name in the selector and in jq")
	cmd.Flags().Var(variableFlag{values, true}, "argjson", "the same, with a value in JSON")
	completeFlag(cmd, "arg")
	completeFlag(cmd, "argjson")
	return values
}

// joinVariables lets a variable be two arguments, as jq has it: --arg name value.
func joinVariables(args []string) []string {
	args = slices.Clone(args)
	for i := 0; i+2 < len(args) && args[i] != "--"; i++ {
		if (args[i] == "--arg" || args[i] == "--argjson") && isVariableName(args[i+1]) {
			args = slices.Replace(args, i+1, i+3, args[i+1]+"="+args[i+2])
		}
	}
	return args
}

func (a *app) jqOptions(values variables) jq.Options {
	return jq.Options{Variables: values, Environment: true, Records: a.input.jsonField != ""}
}
