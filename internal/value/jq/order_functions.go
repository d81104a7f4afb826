package jq

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/itchyny/gojq"

	"github.com/mdq/mdq/internal/value/data"
)

// orderFunctions are what order.jq and the rewritten program call. Most give their input back.
var orderFunctions = []struct {
	name  string
	arity int
	call  func(o *keyOrder, input any, args []any) any
}{
	{"keys_unsorted", 0, (*keyOrder).keysOf},
	{"_mdq_tojson", 0, func(o *keyOrder, input any, _ []any) any { return string(o.appendJSON(nil, input)) }},
	{"_mdq_order", 1, func(o *keyOrder, input any, args []any) any {
		if object, ok := input.(map[string]any); ok {
			o.arrange(object, stringsIn(nil, args[0]))
		}
		return input
	}},
	{"_mdq_follow", 1, func(o *keyOrder, input any, args []any) any {
		if object, ok := input.(map[string]any); ok {
			sources, _ := args[0].([]any)
			o.follow(object, sources, nil)
		}
		return input
	}},
	{"_mdq_inherit", 2, func(o *keyOrder, input any, args []any) any {
		sources, _ := args[0].([]any)
		o.inherit(input, sources, stringsIn(nil, args[1]))
		return input
	}},
	{"_mdq_order_as", 1, func(o *keyOrder, input any, args []any) any {
		text, _ := args[0].(string)
		o.orderAsRead(input, json.NewDecoder(strings.NewReader(text)))
		return input
	}},
}

func (o *keyOrder) keysOf(input any, _ []any) any {
	switch v := input.(type) {
	case map[string]any:
		return data.Strings(o.keys(v))
	case []any:
		indexes := make([]any, len(v))
		for i := range v {
			indexes[i] = i
		}
		return indexes
	}
	return fmt.Errorf("%s (%s) has no keys", gojq.TypeOf(input), gojq.Preview(input))
}

// stringsIn appends the strings in arrays of any depth.
func stringsIn(found []string, value any) []string {
	switch v := value.(type) {
	case string:
		return append(found, v)
	case []any:
		for _, element := range v {
			found = stringsIn(found, element)
		}
	}
	return found
}

// appendJSON leaves the spelling of scalars to gojq.
func (o *keyOrder) appendJSON(dst []byte, value any) []byte {
	switch v := value.(type) {
	case map[string]any:
		dst = append(dst, '{')
		for _, key := range o.keys(v) {
			dst = append(o.appendJSON(dst, key), ':')
			dst = append(o.appendJSON(dst, v[key]), ',')
		}
		return append(bytes.TrimSuffix(dst, []byte{','}), '}')
	case []any:
		dst = append(dst, '[')
		for _, element := range v {
			dst = append(o.appendJSON(dst, element), ',')
		}
		return append(bytes.TrimSuffix(dst, []byte{','}), ']')
	}
	scalar, _ := gojq.Marshal(value) // it has no error to give
	return append(dst, scalar...)
}

// orderAsRead reads the JSON that value was made from, for the order of its keys.
func (o *keyOrder) orderAsRead(value any, decoder *json.Decoder) {
	decoder.UseNumber()
	opening, err := decoder.Token()
	if _, isCollection := opening.(json.Delim); err != nil || !isCollection {
		return
	}
	object, isObject := value.(map[string]any)
	array, _ := value.([]any)
	var keys []string
	for i := 0; decoder.More(); i++ {
		var inner any // stays nil in the first of two members that have one key
		if opening == json.Delim('{') {
			token, _ := decoder.Token()
			key, _ := token.(string)
			keys, inner = append(keys, key), object[key]
		} else if i < len(array) {
			inner = array[i]
		}
		before := decoder.InputOffset()
		o.orderAsRead(inner, decoder)
		if decoder.InputOffset() == before {
			return
		}
	}
	if _, err := decoder.Token(); err == nil && isObject {
		o.arrange(object, keys)
	}
}
