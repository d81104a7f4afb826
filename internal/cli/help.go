package cli

import (
	"embed"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

//go:embed help/*.txt
var helpFiles embed.FS

func helpText(topic string) string {
	text, _ := helpFiles.ReadFile("help/" + topic + ".txt") // a test reads every command's help
	return strings.TrimRight(string(text), "\n")
}

func selectorsTopic() *cobra.Command {
	return &cobra.Command{Use: "selectors", Short: "The selector language on one page", Long: helpText("selectors")}
}

// usage follows a command's help text, which has its own synopsis and examples, with the flags alone.
func usage(cmd *cobra.Command) error {
	var out strings.Builder
	if cmd.HasParent() && cmd.HasAvailableSubCommands() {
		out.WriteString("Commands:\n")
		for _, sub := range cmd.Commands() {
			fmt.Fprintf(&out, "  %s %s\n", cmd.CommandPath(), sub.Name())
		}
		out.WriteString("\n")
	}
	fmt.Fprintf(&out, "Flags:\n%s", cmd.LocalNonPersistentFlags().FlagUsages())
	fmt.Fprintf(&out, "\nFlags of every command:\n%s", cmd.Root().PersistentFlags().FlagUsages())
	_, err := fmt.Fprint(cmd.OutOrStdout(), out.String())
	return err
}
