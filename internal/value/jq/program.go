// Package jq runs gojq on nodes and on plain values.
//
// Two things stand between a node and gojq. A node's fields cost work, so only those that the program can read are
// built. And gojq's objects are maps, so the program is rewritten to keep the order of keys in a table beside them.
package jq

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/itchyny/gojq"

	"github.com/mdq/mdq/internal/text/terminal"
	"github.com/mdq/mdq/internal/value/data"
	"github.com/mdq/mdq/match"
)

// Options say what a program can see.
type Options struct {
	Variables   map[string]any // values of package data
	Environment bool           // env and $ENV have the process's variables, and debug and stderr can be called
	Records     bool           // there is $record
}

// Program is a compiled jq program. It is safe for concurrent use.
type Program struct {
	syntax    *gojq.Query
	options   Options
	names     []string // of the variables that it uses, with their $
	fields    fieldSet // what it reads of a node
	slurped   fieldSet // what it reads of the nodes in an array
	ofRoot    fieldSet // what it reads of root
	onlyField string   // set if the program is just ".name"
	mayHalt   bool
	machines  sync.Pool
}

// Compile reads a program. Beside jq's own functions it has those in functions.go, and $file.
func Compile(text string, options Options) (*Program, error) {
	syntax, err := gojq.Parse(text)
	if fault, ok := errors.AsType[*gojq.ParseError](err); ok {
		return nil, fmt.Errorf("jq: %w\n%s", err, terminal.Caret(text, fault.Offset-len(fault.Token), "  "))
	} else if err != nil {
		return nil, fmt.Errorf("jq: %w", err)
	}
	if strings.TrimSpace(text) == "" {
		return nil, errors.New("jq: the program is empty")
	}
	p := &Program{syntax: syntax, options: options}
	p.names = variablesUsed(syntax, options)
	p.fields = fieldsRead(syntax)
	p.slurped = fieldsReadOfEach(syntax)
	p.ofRoot = fieldsReadOfRoot(syntax)
	p.onlyField = onlyField(syntax)
	if p.onlyField != "" {
		return p, nil
	}
	p.mayHalt = calls(syntax, "halt", "halt_error")
	p.syntax, err = keepingOrder(syntax)
	if err != nil {
		return nil, fmt.Errorf("jq: %w", err)
	}
	m, err := p.newMachine()
	if err != nil {
		return nil, fmt.Errorf("jq: %w", err)
	}
	p.machines.Put(m)
	return p, nil
}

// FieldsRead returns fields that the program reads of each match, or with slurped of each in the array.
func (p *Program) FieldsRead(slurped bool) []string {
	if slurped {
		return p.slurped.names
	}
	return p.fields.names
}

// MayHalt says whether the program can end in a [Halt].
func (p *Program) MayHalt() bool { return p.mayHalt }

// Halt is the error of a program that called halt or halt_error, to end the whole run.
type Halt struct {
	Status  int
	Message string // for standard error, as it is
}

func (h *Halt) Error() string {
	return strings.TrimSuffix("jq: halted: "+strings.TrimSpace(h.Message), ": ")
}

func (r *Run) halt(cause *gojq.HaltError) *Halt {
	h := &Halt{Status: cause.ExitCode()}
	switch value := cause.Value().(type) {
	case nil:
	case string:
		h.Message = value
	default:
		h.Message = data.Text(r.order.ordered(value)) + "\n"
	}
	return h
}

// A machine is the program compiled for one goroutine: gojq's functions cannot tell which run calls them.
type machine struct {
	code *gojq.Code
	run  *Run
}

func (p *Program) newMachine() (*machine, error) {
	m := &machine{}
	options := append(m.functions(p.options), gojq.WithVariables(p.names))
	for _, f := range orderFunctions {
		options = append(options, gojq.WithFunction(f.name, f.arity, f.arity, func(input any, args []any) any {
			return f.call(&m.run.order, input, args)
		}))
	}
	var err error
	m.code, err = gojq.Compile(p.syntax, options...)
	return m, err
}

func (r *Run) execute(ctx context.Context, input any, yield func(any) bool) error {
	p := r.program
	m, ok := p.machines.Get().(*machine)
	if !ok {
		var err error
		m, err = p.newMachine()
		if err != nil {
			return fmt.Errorf("jq: %w", err)
		}
	}
	m.run, r.unreadable = r, nil
	defer func() {
		m.run = nil
		p.machines.Put(m)
	}()
	if r.matching == nil {
		r.matching = match.NewRun(ctx)
	}
	results := m.code.RunWithContext(ctx, input, r.variables()...)
	for {
		result, more := results.Next()
		if !more || r.unreadable != nil {
			return r.unreadable
		}
		if err, failed := result.(error); failed {
			if halt, ok := errors.AsType[*gojq.HaltError](err); ok {
				return r.halt(halt)
			}
			return fmt.Errorf("jq: %w", err)
		}
		if !yield(r.order.ordered(result)) {
			return nil
		}
	}
}
