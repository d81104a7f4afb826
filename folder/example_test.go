package folder_test

import (
	"fmt"
	"log"
	"os"

	"github.com/mdq/mdq/folder"
	"github.com/mdq/mdq/query"
)

func Example() {
	site := os.DirFS("../testdata/site")

	pages, err := folder.Open(site, folder.Options{})
	if err != nil {
		log.Fatal(err)
	}
	broken := query.MustCompile("url[broken]")
	for doc, err := range pages.Documents() {
		if err != nil {
			log.Fatal(err)
		}
		for url := range broken.All(doc) {
			target, _ := url.Field("target")
			fmt.Println(url.Position().Line, url.Text(), target)
		}
	}
	// Output:
	// 5 install.md#upgrade docs/install.md
	// 7 api.md docs/api.md
}
