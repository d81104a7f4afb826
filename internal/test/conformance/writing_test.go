//go:build shared

package conformance

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestWritingBackWhatWasReadChangesNoByte(t *testing.T) {
	t.Parallel()
	exceptions{}.check(t, wellFormed(t), func(d document) error {
		got, err := mdq(d.markdown, "update", ".")
		if err == nil && got != d.markdown {
			return fmt.Errorf("changed:\n%s", cmp.Diff(d.markdown, got))
		}
		return err
	})
}

func TestReversingTwiceRestoresEveryByte(t *testing.T) {
	t.Parallel()
	for edit, excepted := range map[[2]string]exceptions{
		{"table", ".rows |= reverse"}: {},
		{"list", ".items |= reverse"}: {},
	} {
		excepted.check(t, corpora(t), func(d document) error {
			got := d.markdown
			for range 2 {
				var err error
				got, err = mdq(got, "edit", edit[0], "--update", edit[1])
				if err != nil {
					return err
				}
			}
			if got != d.markdown {
				return fmt.Errorf("%s: not restored:\n%s", edit[0], cmp.Diff(d.markdown, got))
			}
			return nil
		})
	}
}
