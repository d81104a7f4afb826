package domtest

import (
	"math/rand/v2"
)

func pick(random *rand.Rand, choices ...string) string { return choices[random.IntN(len(choices))] }

// Combinator returns a random combinator, with spaces around it.
func Combinator(random *rand.Rand) string { return pick(random, " > ", " > ", " >> ", " + ", " ~ ") }

// Step returns a random step of a selector, which is likely to match in a [Document].
func Step(random *rand.Rand) string { return step(random, 2) }

func step(random *rand.Rand, depth int) string {
	s := pick(random, "*", "*", "*", "#?", "##", "heading", "body", "paragraph", "paragraph", "list", "list:bullet", "item", "item", "task",
		"container", "element", "region", "url", "quote", "code", "label", "link", "emphasis", "strong", "html", "row", "cell", "document", "node:Text", `* /e/`, `# "One"i`, "paragraph text")
	for range random.IntN(3) {
		if random.IntN(2) == 0 || depth == 0 {
			s += pick(random, "[0]", "[-1]", "[1]", "[1:]", "[:2]", "[-2:-1]", "[text]", "[line>2]", `[text*="e"]`, ":child(0)", ":child(1)")
			continue
		}
		switch inner := step(random, depth-1); random.IntN(3) {
		case 0:
			s += ":has(" + pick(random, "", Combinator(random)) + inner + pick(random, "", Combinator(random)+"*") + ")"
		case 1:
			s += ":not(" + inner + ")"
		default:
			s += ":until(" + inner + ")"
		}
	}
	return s
}

// Selector returns a random selector that compiles.
func Selector(random *rand.Rand) string {
	s := Step(random)
	for range random.IntN(3) {
		s += pick(random, ", ", Combinator(random), Combinator(random)) + Step(random)
	}
	return s
}
