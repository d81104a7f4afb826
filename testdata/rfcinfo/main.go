// Command rfcinfo binds the head of each Rust RFC that it is given. It is built as a module of its own.
package main

import (
	"fmt"
	"net/url"
	"os"
	"time"

	"github.com/mdq/mdq/extract"
	"github.com/mdq/mdq/tree"
)

type RFC struct {
	FeatureName string
	StartDate   time.Time
	PullRequest url.URL `mdq:"label:/^RFC PR/"`
	Summary     string  `mdq:"#? Summary > body"`
}

func main() {
	for _, path := range os.Args[1:] {
		var rfc RFC
		src, err := os.ReadFile(path)
		if err == nil {
			err = extract.Unmarshal(src, &rfc, tree.WithName(path))
		}
		if err != nil {
			fmt.Fprintln(os.Stderr, err)
			continue
		}
		fmt.Printf("%s: %s, %s, %s, %.40s\n", path, rfc.FeatureName, rfc.StartDate.Format(time.DateOnly), &rfc.PullRequest, rfc.Summary)
	}
}
