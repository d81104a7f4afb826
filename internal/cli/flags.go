package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/mdq/mdq/internal/text/phrase"
)

// choice is a flag whose value is one of a few words.
type choice struct {
	value   *string
	choices []string
}

func (c choice) String() string { return *c.value }

func (choice) Type() string { return "word" }

func (c choice) Set(value string) error {
	if !slices.Contains(c.choices, value) {
		return errors.New("expected " + phrase.Or(c.choices))
	}
	*c.value = value
	return nil
}

func choiceFlag(cmd *cobra.Command, flags *pflag.FlagSet, value *string, name, short, initial, help string, choices ...string) {
	*value = initial
	flags.VarP(choice{value, choices}, name, short, help+": "+strings.Join(choices, ", "))
	completeFlag(cmd, name, choices...)
}

func (a *app) compactFlag(flags *pflag.FlagSet) {
	flags.BoolVarP(&a.compact, "compact", "c", false, "keep JSON on one line on a terminal too")
}

const schemaHelp = "the schema `file`: YAML, JSON or a Markdown template"

// once is a flag whose second use would otherwise silently undo the first.
type once struct {
	value *string
	given bool
}

func (o *once) String() string { return *o.value }

func (*once) Type() string { return "string" }

func (o *once) Set(value string) error {
	if o.given {
		return errors.New("it can be given only once")
	}
	*o.value, o.given = value, true
	return nil
}

// size is a number of bytes, such as 512M or 1GiB.
type size int64

func (s *size) String() string { return strconv.FormatInt(int64(*s), 10) }

func (*size) Type() string { return "size" }

func (s *size) Set(value string) error {
	digits := strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(value), "b"), "i")
	unit := 1.0
	for i, suffix := range []string{"k", "m", "g"} {
		if rest, ok := strings.CutSuffix(digits, suffix); ok {
			digits = rest
			unit = float64(int64(1) << (10 * (i + 1)))
			break
		}
	}
	count, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if bytes := count * unit; err != nil || !(bytes >= 1 && bytes < math.MaxInt64/2) {
		return errors.New("expected a size such as 500000, 64K, 512M or 1G")
	}
	*s = size(count * unit)
	return nil
}

// atMostOne refuses flags that cannot be used together, and returns the one that was given.
func atMostOne(cmd *cobra.Command, names ...string) (string, error) {
	given := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !cmd.Flags().Changed(name) })
	switch len(given) {
	case 0:
		return "", nil
	case 1:
		return given[0], nil
	}
	return "", fmt.Errorf("--%s and --%s cannot be used together", given[0], given[1])
}
