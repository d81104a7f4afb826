package browsertest

import (
	"context"
	"fmt"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// A tab is the playground, open for one test.
type tab struct {
	*testing.T
	ctx context.Context
}

// open loads the page with a state in its fragment. An uncaught exception fails the test.
func open(t *testing.T, state url.Values) *tab {
	ctx, closeTab := chromedp.NewContext(browserContext)
	t.Cleanup(closeTab)
	ctx, cancel := context.WithTimeout(ctx, 2*time.Minute)
	t.Cleanup(cancel)
	err := chromedp.Listen(ctx, func(event any) {
		if thrown, ok := event.(*runtime.EventExceptionThrown); ok {
			t.Errorf("the page threw %+v", thrown.ExceptionDetails.Exception)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	page := &tab{t, ctx}
	page.do(chromedp.EmulateViewport(1120, 660), chromedp.Navigate(address+"#"+state.Encode()))
	page.settle()
	return page
}

func (p *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	err := chromedp.Do(p.ctx, steps...)
	if err != nil {
		p.Fatal(err)
	}
}

func evaluate[T any](p *tab, expression string) T {
	p.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
	if err != nil {
		p.Fatalf("%s: %v", expression, err)
	}
	return value
}

func (p *tab) waitFor(condition string) {
	p.Helper()
	deadline := time.Now().Add(time.Minute)
	for !evaluate[bool](p, "Boolean("+condition+")") {
		if time.Now().After(deadline) {
			p.Fatalf("never true: %s", condition)
		}
		time.Sleep(20 * time.Millisecond)
	}
}

// settle waits for the answer to all that was typed.
func (p *tab) settle() {
	p.Helper()
	p.waitFor(`document.querySelector("main")?.ariaBusy === "false"`)
}

// retype replaces a field's text, key by key.
func (p *tab) retype(field, text string) {
	p.Helper()
	evaluate[chromedp.Void](p, fmt.Sprintf(`{ const field = document.querySelector(%q); field.focus(); field.select() }`, field))
	p.do(chromedp.KeyEvent(text))
}

func (p *tab) click(css string) {
	p.Helper()
	p.do(chromedp.Click(chromedp.CSS(css)))
	p.settle()
}

// text returns what the elements show, joined by "|".
func (p *tab) text(css string) string {
	p.Helper()
	const script = `[...document.querySelectorAll(%q)].map(e => e.matches("input, textarea") ? e.value : e.textContent)`
	return strings.Join(evaluate[[]string](p, fmt.Sprintf(script, css)), "|")
}

func (p *tab) expect(css, want string) {
	p.Helper()
	got := p.text(css)
	if got != want {
		p.Errorf("%s shows %q, want %q", css, got, want)
	}
}

func (p *tab) expectPart(css, want string) {
	p.Helper()
	got := p.text(css)
	if !strings.Contains(got, want) {
		p.Errorf("%s shows %q, want %q in it", css, got, want)
	}
}
