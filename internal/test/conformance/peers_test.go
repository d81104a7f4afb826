//go:build shared

package conformance

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mdq/mdq/internal/test/domtest"
	"github.com/mdq/mdq/internal/value/yamltext"
)

func peer(t *testing.T, input string, name string, args ...string) string {
	t.Helper()
	var stderr bytes.Buffer
	command := exec.Command(name, args...)
	command.Stdin, command.Stderr = strings.NewReader(input), &stderr
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%s %q: %v: %s", name, args, err, &stderr)
	}
	return string(out)
}

func TestKeysComeInJQsOrder(t *testing.T) {
	t.Parallel()
	const value = `{"z":1,"m":{"y":"a","b":"c","k":{"q":1,"p":2}},"a":[{"n":1,"e":2},{"e":3,"n":4},{"x":5,"d":6,"c":7}],"f":{"t":1,"s":2}}`
	for program := range strings.Lines(string(domtest.Must(os.ReadFile("testdata/order.jq")))) {
		got, err := mdq("---\n"+value+"\n---\n", "-o", "json", "frontmatter | .data | "+program)
		if want := peer(t, value, "jq", "-c", program); got != want || err != nil {
			t.Errorf("%s gives\n%s%v and with jq\n%s", program, got, err, want)
		}
	}
}

// PyYAML reads YAML 1.1.
func TestYAMLReadsBackInVersion11(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(7, 8))
	parts := []string{
		"0", "1", "59", "2024-03-05", "0000-00-00", "2024-3-5", "T", " ", "10:00:00", "+01:00", "Z", "-", "+", ".", "_", ":", "e", "E+3", "0x", "0b", "0o",
		"F", ".inf", ".NaN", "~", "null", "y", "No", "ON", "true", "<<", "=", "?", "#", "\n", "\t", "'", "é",
	}
	values := []any{1e21, 1e-7, 1.5, -0.25, 12.0, true, nil}
	for range 20_000 {
		text := domtest.Text(random)
		if random.IntN(4) > 0 {
			text = ""
			for range 1 + random.IntN(4) {
				text += parts[random.IntN(len(parts))]
			}
		}
		values = append(values, map[string]any{text: text})
	}
	const convert = "import json, sys, yaml; json.dump(yaml.safe_load(sys.stdin.buffer), sys.stdout)"
	var got []any
	read := peer(t, string(domtest.Must(yamltext.Block(values))), os.Getenv("MDQ_PYTHON"), "-c", convert)
	if err := json.Unmarshal([]byte(read), &got); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(values, got); diff != "" {
		t.Errorf("(-written +read):\n%s", diff)
	}
}
