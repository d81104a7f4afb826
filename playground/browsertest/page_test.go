package browsertest

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

const marks = "#backdrop mark"

func TestTypingShowsMatchesAndOutput(t *testing.T) {
	page := open(t, nil)
	page.retype("#selector", "row[Cores>8] > cell:Host")
	page.settle()
	page.expect(marks, "db1|db3")
	page.expect("#output", "db1\ndb3\n")
	page.expect("#summary", "2 matches")

	page.retype("#selector", "row[0] | .cells")
	page.click("input[value=json]")
	page.expect("#output", `{"Host":"db1","Role":"primary","Cores":"16"}`+"\n")
	page.click("input[value=csv]")
	page.expect("#output", "Host,Role,Cores\ndb1,primary,16\n")
}

func TestHighlightsFollowTheDocument(t *testing.T) {
	page := open(t, url.Values{"q": {"emphasis"}, "md": {"# 😀 é\r\n\r\n日本 *a😀*\r\n*b*"}})
	page.expect(marks, "*a😀*|*b*")
	page.retype("#document", "now *c*")
	page.settle()
	page.expect(marks, "*c*")
}

func TestErrorsAndHints(t *testing.T) {
	page := open(t, url.Values{"q": {"list > ["}})
	page.expect("#messages.error .unwrapped", "  list > [\n|         ^\n")
	page.expect(marks, "")
	page.retype("#selector", "## Hots")
	page.settle()
	page.expectPart("#messages:not(.error)", `"Hosts"`)
	page.expect("#summary", "No matches")
}

func TestCopyingTheCommand(t *testing.T) {
	page := open(t, url.Values{"q": {"## It's"}, "o": {"json"}})
	for _, name := range []string{"clipboard-read", "clipboard-write"} {
		grant := browser.SetPermissionParams{Permission: &browser.PermissionDescriptor{Name: name}, Setting: browser.PermissionSettingGranted}
		_, err := chromedp.CallBrowser(page.ctx, browser.SetPermission, grant)
		if err != nil {
			t.Fatal(err)
		}
	}
	page.click("#copy")
	page.waitFor(`document.querySelector("#copy").textContent === "Copied"`)
	copied := evaluate[string](page, "navigator.clipboard.readText()")
	if copied != `mdq -o json '## It'\''s' document.md` {
		t.Errorf("copied %s", copied)
	}
}

// clickFirstMark clicks the text area where the backdrop has a mark, so it also tests that the two line up.
func (p *tab) clickFirstMark() {
	p.Helper()
	point := evaluate[[]float64](p, `{ const box = document.querySelector("#backdrop mark").getBoundingClientRect();
		[box.left + box.width / 2, box.top + box.height / 2] }`)
	p.do(chromedp.MouseClickXY(point[0], point[1]))
	p.waitFor(`document.querySelector("#places button")`)
}

func TestClickingAPlaceGivesItsSelectors(t *testing.T) {
	document := strings.Repeat("😀 a long line that wraps ", 20) + "\n\n## T\n\n| Host | Cores |\n|-|-|\n| a | 16 |\n| b | 32 |\n"
	page := open(t, url.Values{"q": {"cell 32"}, "md": {document}})
	page.clickFirstMark()
	page.expect("#places button", "row[Host=b] > cell:Cores|row[Host=b]|table|## T")
	page.click("#places button:nth-child(2)")
	page.expect("#selector", "row[Host=b]")
	page.expect(marks, "| b | 32 |")
}

func TestTheKeyboardIsEnough(t *testing.T) {
	page := open(t, url.Values{"q": {"h1"}, "md": {"# T\n\n*a* b"}})
	page.do(chromedp.KeyEvent(kb.Tab), chromedp.KeyEvent(kb.End, chromedp.KeyModifiers(chromedp.ModifierCtrl)), chromedp.KeyEvent(kb.Home))
	page.do(chromedp.KeyEvent(kb.Enter, chromedp.KeyModifiers(chromedp.ModifierCtrl)))
	page.waitFor(`document.querySelector("#selector").value === "emphasis"`)
	page.settle()
	page.expect("#document", "# T\n\n*a* b")

	page.do(chromedp.KeyEvent(kb.Tab + kb.Tab + kb.Enter))
	page.expect("#selector", "paragraph")
	page.do(chromedp.KeyEvent(kb.Tab + kb.Tab + kb.ArrowRight))
	page.settle()
	page.expect("#command", "mdq -o text paragraph document.md")
	page.expect("#output", "a b\n")
}

func TestExamplesRunAndBackRestoresTheDocument(t *testing.T) {
	page := open(t, url.Values{"q": {"h1"}, "md": {"# Mine"}})
	count := evaluate[int](page, `document.querySelectorAll("#examples button").length`)
	if count < 5 {
		t.Fatalf("%d examples", count)
	}
	for i := range count {
		page.click(fmt.Sprintf("#examples button:nth-child(%d)", i+1))
		if page.text(marks) == "" || page.text("#output") == "" {
			t.Errorf("%s shows nothing", page.text("#selector"))
		}
	}
	evaluate[chromedp.Void](page, fmt.Sprintf("history.go(-%d)", count))
	page.waitFor(`document.querySelector("#output").textContent === "# Mine\n"`)
}

func TestTheFragmentHoldsTheState(t *testing.T) {
	page := open(t, url.Values{"o": {"no such format"}})
	page.expect("#formats :checked", "markdown")
	page.retype("#document", "# a+b & 100%")
	page.retype("#selector", "#? | .title")
	page.click("input[value=json]")
	page.waitFor(`location.hash.includes("o=json")`)
	page.do(chromedp.Reload())
	page.settle()
	page.expect("#selector", "#? | .title")
	page.expect("#output", `"a+b & 100%"`+"\n")
}

func TestTextIsNeverHTML(t *testing.T) {
	const markup = `<div><img src="icon.svg" onerror="document.title = 1"><script>document.title = 1</script></div>`
	page := open(t, url.Values{"q": {"html"}, "md": {markup + "\n\n# `<img>`"}})
	page.expect(marks, markup)
	page.expect("#output", markup+"\n")
	page.retype("#selector", `h1 | error("<img>")`)
	page.settle()
	page.clickFirstMark()
	for _, css := range []string{"#messages", "#command", "#places"} {
		page.expectPart(css, "<img>")
	}
	if evaluate[int](page, `document.querySelectorAll("body img, body script").length`) > 0 {
		t.Error("text became elements")
	}
}

func TestNothingComesFromElsewhere(t *testing.T) {
	page := open(t, nil)
	loaded := evaluate[[]string](page, `performance.getEntriesByType("resource").map(entry => entry.name)`)
	if len(loaded) == 0 {
		t.Error("nothing was loaded")
	}
	for _, name := range loaded {
		if !strings.HasPrefix(name, address) {
			t.Errorf("loaded %s", name)
		}
	}
	if !evaluate[bool](page, `fetch("data:,text").then(() => false, () => true)`) {
		t.Error("the policy lets the page fetch what is not its own")
	}
}

func TestAnEndlessProgramIsStopped(t *testing.T) {
	page := open(t, nil)
	const endless = "h1 | until(false; .)"
	page.retype("#selector", endless)
	page.waitFor(`document.querySelector("#summary").value === "Running…"`)
	page.settle()
	page.expectPart("#messages", "Stopped after 5 seconds")

	page.retype("#selector", endless)
	page.waitFor(`document.querySelector("#summary").value === "Running…"`)
	page.retype("#selector", "h1 | .text")
	page.settle()
	page.expect("#output", "Ledger runbook\n")

	page.retype("#selector", "h1 | repeat(.text)")
	page.settle()
	page.expectPart("#messages", "only its start is shown")
}
