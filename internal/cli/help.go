package cli

import (
	"embed"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mdq/mdq/internal/markdown/dom"
)

//go:embed help/*.txt
var helpFiles embed.FS

func helpText(topic string) string {
	text, _ := helpFiles.ReadFile("help/" + topic + ".txt") // a test reads every command's help
	return strings.TrimRight(string(text), "\n")
}

func selectorsTopic() *cobra.Command {
	return &cobra.Command{Use: "selectors", Short: "The selector language on one page", Long: strings.Replace(helpText("selectors"), "KINDS\n", kindsTable(), 1)}
}

// kindsTable lists the kinds. Those with neither key nor fields share a line.
func kindsTable() string {
	var out strings.Builder
	var plain []string
	write := func(steps, key, fields string) {
		out.WriteString(strings.TrimRight(fmt.Sprintf("%-27s %-24s  %s", steps, key, fields), " ") + "\n")
	}
	write("Kinds", "Key", "Own fields")
	for _, row := range dom.HelpRows() {
		if row.Key == "" && row.Fields == "" {
			plain = append(plain, row.Steps)
		} else {
			write("  "+row.Steps, row.Key, row.Fields)
		}
	}
	write("  "+strings.Join(plain, " "), "", "")
	write("  *", "(any block or section; in a list, its items)", "")
	return out.String()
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
