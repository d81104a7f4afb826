// Command mdq selects, checks, extracts and edits parts of Markdown files.
package main

import (
	"os"

	"github.com/mdq/mdq/internal/cli"
)

func main() { os.Exit(cli.Main()) }
