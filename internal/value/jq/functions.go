package jq

import (
	"fmt"
	"os"

	"github.com/itchyny/gojq"
	"golang.org/x/text/cases"
	"golang.org/x/text/language"

	"github.com/mdq/mdq/internal/value/data"
)

// functions are what a program has beside gojq's own.
func (m *machine) functions(options Options) []gojq.CompilerOption {
	plain := func(name string, call func(input any) any) gojq.CompilerOption {
		return gojq.WithFunction(name, 0, 0, func(input any, _ []any) any { return call(input) })
	}
	all := []gojq.CompilerOption{
		gojq.WithIterFunction("find", 1, 1, func(input any, args []any) gojq.Iter { return m.run.find(input, args[0]) }),
		plain("root", func(input any) any { return m.run.root(input) }),
		plain("downcase", func(input any) any { return recase(input, cases.Lower(language.Und)) }),
		plain("upcase", func(input any) any { return recase(input, cases.Upper(language.Und)) }),
	}
	if !options.Environment {
		return all
	}
	return append(all,
		gojq.WithEnvironLoader(os.Environ),
		plain("debug", func(input any) any {
			m.run.log(data.Text(m.run.order.ordered([]any{"DEBUG:", input})) + "\n")
			return input
		}),
		plain("stderr", func(input any) any {
			m.run.log(data.Text(m.run.order.ordered(input)))
			return input
		}),
	)
}

func (r *Run) log(text string) {
	if r.Log != nil {
		r.Log(text)
	}
}

func recase(input any, caser cases.Caser) any {
	text, isText := input.(string)
	if !isText {
		return fmt.Errorf("only a string has a case, not %s (%s)", gojq.TypeOf(input), gojq.Preview(input))
	}
	return caser.String(text)
}

// root gives the document of the node that find would look in.
func (r *Run) root(input any) any {
	scope := r.scopeOf(input)
	if scope == nil {
		return fmt.Errorf("root needs a node as its input, not %s", gojq.TypeOf(input))
	}
	object, err := r.object(scope.Doc.Root, r.program.ofRoot)
	if err != nil {
		r.unreadable = err
		return err
	}
	return object
}
