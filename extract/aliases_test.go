package extract_test

import (
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mdq/mdq/extract"
	"github.com/mdq/mdq/internal/test/domtest"
	"github.com/mdq/mdq/tree"
)

// These types are defined under internal/, where neither go doc nor apidiff looks. So their members are
// listed here as released, and the comment on each alias must show them all.
func TestAliasesKeepAndDocumentTheirMembers(t *testing.T) {
	for _, c := range []struct {
		file, name string
		value      reflect.Type
		released   string
	}{
		{"issue.go", "Issue", reflect.TypeFor[extract.Issue](), "Code string; Message string; Hint string; Path Path; File string; Line int; " +
			"Column int; UnionErrors []Issues; Error func() string; MarshalJSON func() ([]uint8, error)"},
		{"issue.go", "Issues", reflect.TypeFor[extract.Issues](), "Error func() string"},
		{"issue.go", "Path", reflect.TypeFor[extract.Path](), "String func() string"},
		{"extract.go", "Object", reflect.TypeFor[extract.Object](), "All func() Seq2[string,interface {}]; Get func(string) (interface {}, bool); " +
			"Len func() int; MarshalJSON func() ([]uint8, error); Set func(string, interface {})"},
		{"../tree/tree.go", "Error", reflect.TypeFor[tree.Error](), "File string; Line int; Err error; Error func() string; Unwrap func() error"},
	} {
		members := membersOf(c.value)
		for member := range strings.SplitSeq(c.released, "; ") {
			if !slices.Contains(members, member) {
				t.Errorf("%s has lost %s", c.name, member)
			}
		}
		comment := regexp.MustCompile(`(?m)(^//.*\n)+type ` + c.name + ` =`).Find(domtest.Must(os.ReadFile(c.file)))
		for _, member := range members {
			name, _, _ := strings.Cut(member, " ")
			if !regexp.MustCompile(`(?m)^//\t(func \(.*?\) |\w+, )?` + name + `\b`).Match(comment) {
				t.Errorf("the comment on %s does not list %s", c.name, name)
			}
		}
	}
}

func membersOf(t reflect.Type) (members []string) {
	describe := func(name string, of reflect.Type) {
		members = append(members, name+" "+regexp.MustCompile(`\w+\.`).ReplaceAllString(of.String(), ""))
	}
	if t.Kind() == reflect.Struct {
		for field := range t.Fields() {
			if field.IsExported() {
				describe(field.Name, field.Type)
			}
		}
	}
	for method, bound := range reflect.New(t).Methods() {
		describe(method.Name, bound.Type())
	}
	return members
}

func TestEveryNamedCodeIsAConstantAndInTheReference(t *testing.T) {
	constants := regexp.MustCompile(`(?m)^\t(Code\w+) += (.*)$`)
	public, reference := string(domtest.Must(os.ReadFile("issue.go"))), string(domtest.Must(os.ReadFile("../docs/schema-reference.md")))
	all := constants.FindAllStringSubmatch(string(domtest.Must(os.ReadFile("../internal/value/issue/codes.go"))), -1)
	for _, m := range all {
		if !regexp.MustCompile(m[1]+` += issue\.`+m[1]+` +// `+m[2]).MatchString(public) || !strings.Contains(reference, "`"+strings.Trim(m[2], `"`)+"`") {
			t.Errorf("%s is not exported with its value, or not in the reference", m[1])
		}
	}
	if len(all) == 0 || extract.MissingCode(tree.KindLabel) != extract.CodeMissingLabeledValue || extract.DuplicateCode(tree.KindSection) != extract.CodeDuplicateSection {
		t.Error("the codes by kind differ from the constants")
	}
}
