package guard

import (
	"encoding/json"
	"maps"
	"os"
	"slices"
	"testing"

	"github.com/mdq/mdq/internal/links"
	"github.com/mdq/mdq/internal/test/domtest"
)

func TestTheShippedJSONSchemaHasEveryKeyword(t *testing.T) {
	type object struct{ Properties map[string]json.RawMessage }
	var shipped struct {
		object
		Defs map[string]object `json:"$defs"`
	}
	if err := json.Unmarshal(domtest.Must(os.ReadFile("../../docs/mdq.schema.json")), &shipped); err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		object
		keywords []string
	}{"file": {shipped.object, fileKeywords}, "links": {shipped.Defs["links"], linkKeywords}, "check": {shipped.Defs["check"], checkKeywords}} {
		if got := slices.Sorted(maps.Keys(c.Properties)); !slices.Equal(got, slices.Sorted(slices.Values(c.keywords))) {
			t.Errorf("%s has %q", name, got)
		}
	}
	var sites struct{ Enum []string }
	if err := json.Unmarshal(shipped.Properties["site"], &sites); err != nil || !slices.Equal(sites.Enum, links.Sites()) {
		t.Errorf("the sites are %q, %v", sites.Enum, err)
	}
}
