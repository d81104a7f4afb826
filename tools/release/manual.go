package main

import (
	"fmt"
	"strings"

	"github.com/cpuguy83/go-md2man/v2/md2man"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

func pageName(cmd *cobra.Command) string { return strings.ReplaceAll(cmd.CommandPath(), " ", "-") }

// manPage has a command's help as roff. cobra's own generator shows flags as "--raw[=false]".
func manPage(cmd *cobra.Command, version string) []byte {
	var page strings.Builder
	fmt.Fprintf(&page, "%% %q 1 \"\" \"mdq %s\" \"mdq manual\"\n", strings.ToUpper(pageName(cmd)), version)
	fmt.Fprintf(&page, "# NAME\n%s - %s\n\n# DESCRIPTION\n```\n%s\n```\n\n", pageName(cmd), cmd.Short, strings.TrimSpace(cmd.Long))
	if cmd.Runnable() {
		page.WriteString("# OPTIONS\n")
		for _, flags := range []*pflag.FlagSet{cmd.LocalFlags(), cmd.InheritedFlags()} {
			flags.VisitAll(func(flag *pflag.Flag) { page.WriteString(option(flag)) })
		}
	}
	var others []string
	for _, other := range append([]*cobra.Command{cmd.Root()}, cmd.Root().Commands()...) {
		if other != cmd {
			others = append(others, "**"+pageName(other)+"**(1)")
		}
	}
	page.WriteString("# SEE ALSO\n" + strings.Join(others, ", ") + "\n")
	return md2man.Render([]byte(page.String()))
}

func option(flag *pflag.Flag) string {
	term := "**--" + flag.Name + "**"
	if flag.Shorthand != "" {
		term = "**-" + flag.Shorthand + "**, " + term
	}
	value, usage := pflag.UnquoteUsage(flag)
	if value != "" {
		term += " *" + value + "*"
	}
	return term + "\n: " + usage + "\n\n"
}
