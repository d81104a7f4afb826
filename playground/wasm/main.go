//go:build js && wasm

// Command wasm gives package engine to the page's worker, as the functions of the global object mdq. Each returns JSON.
package main

import (
	"encoding/json"
	"syscall/js"

	"github.com/mdq/mdq/playground/engine"
)

func main() {
	js.Global().Set("mdq", map[string]any{
		"formats": export(func([]js.Value) []string {
			return engine.Formats()
		}),
		"run": export(func(args []js.Value) engine.Result {
			return engine.Run(args[0].String(), args[1].String(), args[2].String())
		}),
		"placesAt": export(func(args []js.Value) []engine.Place {
			return engine.PlacesAt(args[0].String(), args[1].Int())
		}),
	})
	select {} // the functions last only as long as the program
}

func export[Answer any](function func(args []js.Value) Answer) js.Func {
	return js.FuncOf(func(_ js.Value, args []js.Value) any {
		encoded, _ := json.Marshal(function(args)) // strings and numbers cannot fail
		return string(encoded)
	})
}
