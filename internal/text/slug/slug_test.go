package slug

import (
	"strings"
	"testing"
)

func TestStyles(t *testing.T) {
	titles := []string{"Ça va, 2.0?", "a - b_c", "a - b_c", "1 名前", "名"}
	for want, style := range map[string]Style{
		"ça-va-20|a---b_c|a---b_c-1|1-名前|名": GitHub,
		"ca-va-20|a-b_c|a-b_c_1|1|_1":       PythonMarkdown,
		"ca-va-2-0|a-b-c|a-b-c-1|_1-名前|名":   VitePress,
	} {
		var got []string
		namer := style.Namer()
		for _, title := range titles {
			got = append(got, namer.Next(title, ""))
		}
		if strings.Join(got, "|") != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
