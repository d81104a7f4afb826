package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/mdq/mdq/internal/markdown/dom"
)

// completeFlag offers the choices, and no file names, for a flag's value.
func completeFlag(cmd *cobra.Command, name string, choices ...string) {
	// This fails only for a flag that was not declared, or was given choices twice.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

// completeSelector offers kinds, and then their keys, for the last step of the first argument.
func completeSelector(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	start := strings.LastIndexAny(typed, " >,(") + 1
	candidates := dom.Steps()
	if kind, _, keyed := strings.Cut(typed[start:], ":"); keyed {
		key, _ := dom.KeyOfStep(kind)
		candidates = key.Choices
		start += len(kind) + 1
	}
	var offers []string
	for _, candidate := range candidates {
		if strings.HasPrefix(candidate, typed[start:]) {
			offers = append(offers, typed[:start]+candidate)
		}
	}
	return offers, cobra.ShellCompDirectiveNoFileComp
}
