package issue

import "strings"

// Meaning says in a few words what an issue code stands for.
func Meaning(code string) string {
	if meaning, listed := meanings[code]; listed {
		return meaning
	}
	if kind, ok := strings.CutPrefix(code, "missing_"); ok {
		return "A required " + kind + " is missing"
	}
	return "A " + strings.TrimPrefix(code, "duplicate_") + " is there more than once"
}

// meanings has the codes that are not "missing_" or "duplicate_" and a kind.
var meanings = map[string]string{
	"missing_labeled_value":       "A required label or its value is missing",
	"missing_nested_list":         "A list with sublists is missing",
	"missing_footnote_definition": "A footnote has no definition",
	"missing_expected_subsection": "A required subsection is missing",
	"missing_union_discriminator": "The field that picks a union's branch is missing",
	"key_collision":               "Two names make the same key",
	"invalid_type":                "A value is of the wrong type",
	"invalid_number":              "A value is not a number of the wanted sort",
	"invalid_boolean":             "A value is not a boolean",
	"invalid_date":                "A value is not a date, or could be two",
	"invalid_duration":            "A value is not a length of time",
	"invalid_url":                 "A value is not a URL",
	"invalid_email":               "A value is not a mail address",
	"invalid_literal":             "A value is not the one that is required",
	"invalid_enum_value":          "A value is not among those allowed",
	"invalid_frontmatter":         "The front matter cannot be read",
	"invalid_union":               "A value fits no branch of its union",
	"invalid_union_discriminator": "The field that picks a union's branch names none",
	"pattern_mismatch":            "A text does not have the required form",
	"string_too_short":            "A text is too short",
	"value_too_small":             "A value is too small",
	"list_too_small":              "A list has too few elements",
	"value_too_big":               "A value is too large or too long",
	"unrecognized_key":            "A label, column or key is not allowed",
	"unexpected_section":          "A section is not allowed",
	"refine_failed":               "A value fails a check of the schema's own",
	"transform_failed":            "A value could not be transformed",
	"section_order_mismatch":      "A section is out of order",
	"field_order_mismatch":        "A field is out of order",
	"subsection_order_mismatch":   "A subsection is out of order",
	"block_order_mismatch":        "A block is out of order, or not allowed",
	"block_repeat_not_allowed":    "A kind of block is there more than once",
}
