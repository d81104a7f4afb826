package browsertest

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
)

func TestLooks(t *testing.T) {
	for _, look := range []struct {
		name, scheme  string
		width, height int64
		isStacked     bool
	}{
		{"light", "light", 1120, 660, false},
		{"dark", "dark", 1120, 660, false},
		{"phone", "light", 360, 780, true},
	} {
		t.Run(look.name, func(t *testing.T) {
			page := open(t, nil)
			page.prefer(look.scheme)
			page.do(chromedp.EmulateViewport(look.width, look.height), chromedp.Reload())
			page.settle()
			page.clickFirstMark()
			isDark := evaluate[bool](page, `getComputedStyle(document.body).backgroundColor.match(/\d+/)[0] < 128`)
			isStacked := evaluate[bool](page, `document.querySelector(".pane").offsetTop < document.querySelector(".results").offsetTop`)
			overflow := evaluate[int](page, `document.documentElement.scrollWidth - document.documentElement.clientWidth`)
			if isDark != (look.scheme == "dark") || isStacked != look.isStacked || overflow > 0 {
				t.Errorf("dark: %t, stacked: %t, too wide by %d", isDark, isStacked, overflow)
			}
			if *screenshots != "" {
				page.saveScreenshot(filepath.Join(*screenshots, look.name+".png"))
			}
		})
	}
}

func (p *tab) prefer(scheme string) {
	features := []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}
	_, err := chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: features})
	if err != nil {
		p.Fatal(err)
	}
}

func (p *tab) saveScreenshot(path string) {
	evaluate[chromedp.Void](p, `document.querySelector("#selector").focus()`)
	image, err := chromedp.Run(p.ctx, chromedp.CaptureScreenshot())
	if err != nil {
		p.Fatal(err)
	}
	err = os.WriteFile(path, image, 0o644)
	if err != nil {
		p.Fatal(err)
	}
}
