// Package yamltext writes values as YAML that reads back the same in versions 1.1 and 1.2.
package yamltext

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"

	"github.com/mdq/mdq/internal/value/data"
)

// Block writes a value as one YAML document, which ends in a newline.
func Block(value any) ([]byte, error) { return encodeYAML(yamlNode(value, 0)) }

// Flow writes a value as YAML on one line, with no newline.
func Flow(value any) ([]byte, error) {
	out, err := encodeYAML(yamlNode(value, yaml.FlowStyle))
	return bytes.TrimSuffix(out, []byte{'\n'}), err
}

func encodeYAML(node *yaml.Node) ([]byte, error) {
	var out bytes.Buffer
	encoder := yaml.NewEncoder(&out)
	encoder.SetIndent(2)
	err := encoder.Encode(node)
	if err == nil {
		err = encoder.Close()
	}
	if err != nil {
		return nil, fmt.Errorf("writing YAML: %w", err)
	}
	return out.Bytes(), nil
}

func yamlNode(value any, style yaml.Style) *yaml.Node {
	switch v := value.(type) {
	case map[string]any:
		return yamlNode(data.Sorted(v), style)
	case *data.Object:
		node := &yaml.Node{Kind: yaml.MappingNode, Style: style}
		for key, member := range v.All() {
			node.Content = append(node.Content, yamlNode(key, style), yamlNode(member, style))
		}
		return node
	case []any:
		node := &yaml.Node{Kind: yaml.SequenceNode, Style: style}
		for _, element := range v {
			node.Content = append(node.Content, yamlNode(element, style))
		}
		return node
	case string:
		node := &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: strings.ToValidUTF8(v, "\uFFFD")}
		if needsQuotes(v, style) {
			node.Style = yaml.DoubleQuotedStyle
		}
		return node
	}
	return &yaml.Node{Kind: yaml.ScalarNode, Value: yamlLiteral(value)}
}

// yamlLiteral writes 1e3 as 1.0e+3, the only form of it that YAML 1.1 takes for a number.
func yamlLiteral(value any) string {
	literal := data.Literal(value)
	digits, exponent, hasExponent := strings.Cut(strings.ToLower(literal), "e")
	if _, isBool := value.(bool); isBool || !hasExponent {
		return literal
	}
	if !strings.Contains(digits, ".") {
		digits += ".0"
	}
	if !strings.ContainsAny(exponent, "+-") {
		exponent = "+" + exponent
	}
	return digits + "e" + exponent
}

// needsQuotes covers what the library would leave bare but YAML 1.1 readers take for something else,
// and line breaks where a block of text would not keep them.
func needsQuotes(text string, style yaml.Style) bool {
	switch strings.ToLower(text) {
	case "y", "n", "yes", "no", "on", "off", "<<", "=":
		return true
	}
	return strings.ContainsAny(text, "\u0085\u2028\u2029") ||
		strings.Contains(text, "\n") && (style == yaml.FlowStyle || strings.TrimLeft(text, " \t\n") != text) ||
		yaml11Value().MatchString(text)
}

// yaml11Value matches what YAML 1.1 reads as a number, in base 60 too, or as a date or time, valid or not.
var yaml11Value = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:[-+]?(?:0[bx][0-9a-fA-F_]+|(?:[0-9][0-9_:]*\.?|\.)[0-9_]*(?:[eE][-+][0-9]+)?)` +
		`|\d{4}-\d\d?-\d\d?(?:[Tt \t][-+:.0-9Z \t]*)?)$`)
})
