package extract_test

import (
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/mdq/mdq/extract"
	"github.com/mdq/mdq/internal/test/domtest"
	"github.com/mdq/mdq/query"
	"github.com/mdq/mdq/tree"
)

func runbook(t testing.TB) tree.Node {
	t.Helper()
	src, err := os.ReadFile("../testdata/runbook.md")
	if err != nil {
		t.Fatal(err)
	}
	return domtest.Parse(t, string(src))
}

func checkBind[T any](t *testing.T, src string, want T) {
	t.Helper()
	var got T
	if err := extract.Unmarshal([]byte(src), &got); err != nil {
		t.Errorf("%q: %v", src, err)
	}
	if diff := cmp.Diff(want, got, cmp.Comparer(func(a, b netip.Addr) bool { return a == b })); diff != "" {
		t.Errorf("%q (-want +got):\n%s", src, diff)
	}
}

type shouted string

func (s *shouted) UnmarshalMarkdown(n tree.Node) error {
	*s = shouted(strings.ToUpper(n.Markdown()))
	if *s == "" {
		return errors.New("nothing to shout")
	}
	return nil
}

func TestTargets(t *testing.T) {
	type Meta struct{ Draft bool }
	type targets struct {
		Meta
		Version   string
		Tags      []string
		Author    struct{ Name string }
		Count     uint8
		Price     float64   `decimal:","`
		StartDate time.Time `layout:"DD/MM/YYYY"`
		Takes     time.Duration
		Home      url.URL
		Address   netip.Addr
		Loud      shouted
		Bytes     []byte
		Owners    []string
		Extra     any
		Empty     *int
		Absent    *string
		Group     *struct{ Nope string }
		Skipped   string `mdq:"-"`
		private   string
	}
	src := "---\ndraft: true\nversion: 1.10\ntags: go\nauthor: {name: Ann}\n---\n" +
		"- Count: 7\n- price: 1,234\n- start_date: 03/04/2024\n- Takes: 10 min\n- Home: [here](https://a.test)\n- Address: ::1\n" +
		"- Loud: *hi*\n- Bytes: b\n- Owners:\n  - red\n  - blue\n- Extra:\n  - K: v\n- Empty:\n- Skipped: x\n- Private: x\n"
	var got targets
	if err := extract.Unmarshal([]byte(src), &got); err != nil {
		t.Fatal(err)
	}
	want := targets{
		Meta: Meta{true}, Version: "1.10", Tags: []string{"go"}, Author: struct{ Name string }{"Ann"}, Count: 7, Price: 1.234,
		StartDate: time.Date(2024, 4, 3, 0, 0, 0, 0, time.UTC), Takes: 10 * time.Minute, Home: url.URL{Scheme: "https", Host: "a.test"},
		Address: netip.IPv6Loopback(), Loud: "*HI*", Bytes: []byte("b"), Owners: []string{"red", "blue"}, Extra: map[string]any{"k": "v"},
	}
	if fmt.Sprint(got) != fmt.Sprint(want) || got.private != "" {
		t.Errorf("\n got %v\nwant %v", got, want)
	}
}

func TestMaps(t *testing.T) {
	type maps struct {
		Labels  map[string]int               `mdq:"## A > label"`
		Section map[string]int               `mdq:"## A"`
		Titles  map[string]struct{ X int }   `mdq:"##"`
		Rows    []map[string]string          `mdq:"row"`
		Pairs   map[int]string               `mdq:"table"`
		Front   map[string]map[string]string `mdq:"frontmatter"`
	}
	checkBind(t, "---\na: {b: c}\n---\n## A\n- X: 1\n- Y: 2\n## B\nX: 3\n\nk|v\n-|-\n1|one", maps{
		Labels: map[string]int{"X": 1, "Y": 2}, Section: map[string]int{"X": 1, "Y": 2},
		Titles: map[string]struct{ X int }{"A": {1}, "B": {3}}, Rows: []map[string]string{{"k": "1", "v": "one"}},
		Pairs: map[int]string{1: "one"}, Front: map[string]map[string]string{"a": {"b": "c"}},
	})
}

func TestRecursiveTypes(t *testing.T) {
	type topic struct {
		Title  string  `field:"title"`
		Topics []topic `mdq:"#?"`
	}
	type outline struct {
		Top topic `mdq:"#"`
	}
	checkBind(t, "# A\n## B\n### C\n## D", outline{topic{"A", []topic{{"B", []topic{{"C", nil}}}, {"D", nil}}}})

	type endless struct {
		Name string
		Next *endless
		Self *endless `mdq:"document"`
	}
	checkBind(t, "Name: a", endless{Name: "a"})

	type task struct {
		Text    string
		Checked bool
		Below   []task `mdq:"task"`
	}
	checkBind(t, "- [x] a\n  - [ ] b", struct {
		Tasks []task `mdq:"> task"`
	}{[]task{{"a", true, []task{{"b", false, nil}}}}})
}

func summary(err error) []string {
	issues, _ := errors.AsType[extract.Issues](err)
	var lines []string
	for _, found := range issues {
		lines = append(lines, fmt.Sprintf("%d:%d %s %s", found.Line, found.Column, found.Code, found.Path))
	}
	return lines
}

func TestAllIssuesComeAtOnce(t *testing.T) {
	var target struct {
		Title string `mdq:"h1"`
		Rank  int8
		Draft string
		Facts struct {
			Due   time.Time
			Owner string
			Level int
			Loud  shouted
		} `mdq:"## Facts"`
		Code  string `mdq:"## Facts > code"`
		Pager string `mdq:"label:Pager"`
		Hosts []struct {
			Name  string
			Cores uint
		} `mdq:"row"`
	}
	src := "---\nrank: 300\ndraft: true\n---\n## Facts\n\n- Due: 03/04/2024\n- Ownr: a\n- Loud:\n\nName|Cores\n-|-\na|1\nb|-2\nc|x"
	err := extract.Unmarshal([]byte(src), &target, tree.WithName("f.md"))
	want := []string{
		"1:1 missing_heading Title", "2:7 value_too_big Rank", "3:8 invalid_type Draft", "7:8 invalid_date Facts.Due",
		"5:1 missing_field Facts.Owner", "5:1 missing_field Facts.Level", "9:8 invalid_type Facts.Loud", "5:1 missing_code Code",
		"1:1 missing_labeled_value Pager", "14:3 value_too_small Hosts[1].Cores", "15:3 invalid_number Hosts[2].Cores",
	}
	if diff := cmp.Diff(want, summary(err)); diff != "" {
		t.Fatalf("%s\n%v", diff, err)
	}
	for _, line := range []string{
		`f.md:5:1: Missing field "Owner"; line 8 has "Ownr" [missing_field]`,
		`f.md:7:8: Facts.Due: "03/04/2024" is ambiguous as a date: it could be 3 April 2024 or 4 March 2024 [invalid_date]`,
	} {
		if !strings.Contains(err.Error(), line) || target.Hosts[2].Name != "c" {
			t.Errorf("no %s in\n%v", line, err)
		}
	}
}

func TestBrokenFrontMatterHurtsOnlyItsReaders(t *testing.T) {
	const src = "---\na: [\n---\nName: x"
	checkBind(t, src, struct{ Name string }{"x"})
	if got := summary(extract.Unmarshal([]byte(src), &struct{ A int }{})); !cmp.Equal(got, []string{"2:1 invalid_frontmatter A"}) {
		t.Error(got)
	}
}

func TestWrongTypesNameTheField(t *testing.T) {
	type inner struct{ Done chan int }
	for want, target := range map[string]any{
		`field struct.Items: field inner.Done: the type chan int cannot be bound`: &struct{ Items []inner }{},
		`field struct.A: unknown kind "lisst"`: &struct {
			A string `mdq:"lisst"`
		}{},
		`field struct.A: unknown field "ulr" for link; did you mean "url"?`: &struct {
			A string `mdq:"link" field:"ulr"`
		}{},
		`field struct.a: it has a tag, but is not exported`: &struct {
			a string `mdq:"h1"`
		}{},
		`field struct.A: the layout "MM" needs`: &struct {
			A time.Time `layout:"MM"`
		}{},
		"the target must be a pointer": struct{}{},
	} {
		if err := extract.Bind(domtest.Parse(t, ""), target); err == nil || !strings.HasPrefix(err.Error(), want) || summary(err) != nil {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestFindAllGathersIssues(t *testing.T) {
	doc := domtest.Parse(t, "- 1\n- two\n- 3\n- four")
	numbers, err := extract.FindAll(doc, query.MustCompile("item"), extract.Into[int])
	if want := []string{"2:1 invalid_number [1]", "4:1 invalid_number [3]"}; !cmp.Equal(summary(err), want) || numbers[2] != 3 {
		t.Errorf("%v, %v", numbers, err)
	}
	if _, err := extract.Find(doc, query.MustCompile("list"), extract.TableRows); !cmp.Equal(summary(err), []string{"1:1 invalid_type "}) {
		t.Errorf("the rows of a list: %v", err)
	}
	if _, err := extract.FindAll(doc, query.MustCompile("item"), extract.Into[func()]); err == nil || summary(err) != nil {
		t.Errorf("a type that cannot be bound: %v", err)
	}
}

func TestOneTypeFromManyGoroutines(t *testing.T) {
	doc := runbook(t)
	var group sync.WaitGroup
	for range 16 {
		group.Go(func() {
			if got, err := extract.Into[Runbook](doc); err != nil || len(got.Steps) != 2 || got.Hosts[1].Cores != 8 {
				t.Errorf("%v, %v", got, err)
			}
		})
	}
	group.Wait()
}

// BenchmarkBind compares Bind with the same selectors run by hand, on a parsed document.
func BenchmarkBind(b *testing.B) {
	type step struct {
		Name      string `mdq:"heading"`
		Narration string `mdq:"label:Narration"`
	}
	type target struct {
		Title  string `mdq:"h1"`
		Status string `mdq:"## '1. META' > list > label:STATUS"`
		Steps  []step `mdq:"## Timeline > ###"`
	}
	doc := runbook(b)
	b.Run("tags", func(b *testing.B) {
		for b.Loop() {
			if err := extract.Bind(doc, &target{}); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("by hand", func(b *testing.B) {
		title, status := query.MustCompile("h1"), query.MustCompile("## '1. META' > list > label:STATUS")
		steps, name, narration := query.MustCompile("## Timeline > ###"), query.MustCompile("heading"), query.MustCompile("label:Narration")
		text := func(q *query.Query, scope tree.Node) string {
			n, err := q.First(scope)
			if err != nil {
				b.Fatal(err)
			}
			return n.Text()
		}
		for b.Loop() {
			got := target{Title: text(title, doc), Status: text(status, doc)}
			for n := range steps.All(doc) {
				got.Steps = append(got.Steps, step{text(name, n), text(narration, n)})
			}
		}
	})
}
