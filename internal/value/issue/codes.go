package issue

import "strings"

// The codes that have a name. Any other is "missing_" or "duplicate_" and a kind.
const (
	CodeBlockOrderMismatch        = "block_order_mismatch"
	CodeBlockRepeatNotAllowed     = "block_repeat_not_allowed"
	CodeBrokenAnchor              = "broken_anchor"
	CodeBrokenLink                = "broken_link"
	CodeDuplicateField            = "duplicate_field"
	CodeDuplicateSection          = "duplicate_section"
	CodeFieldOrderMismatch        = "field_order_mismatch"
	CodeForbidden                 = "forbidden"
	CodeInvalidBoolean            = "invalid_boolean"
	CodeInvalidDate               = "invalid_date"
	CodeInvalidDuration           = "invalid_duration"
	CodeInvalidEmail              = "invalid_email"
	CodeInvalidEnumValue          = "invalid_enum_value"
	CodeInvalidFrontMatter        = "invalid_frontmatter"
	CodeInvalidLiteral            = "invalid_literal"
	CodeInvalidNumber             = "invalid_number"
	CodeInvalidType               = "invalid_type"
	CodeInvalidUnion              = "invalid_union"
	CodeInvalidUnionDiscriminator = "invalid_union_discriminator"
	CodeInvalidURL                = "invalid_url"
	CodeKeyCollision              = "key_collision"
	CodeListTooSmall              = "list_too_small"
	CodeMissingExpectedSubsection = "missing_expected_subsection"
	CodeMissingField              = "missing_field"
	CodeMissingFootnoteDefinition = "missing_footnote_definition"
	CodeMissingHeading            = "missing_heading"
	CodeMissingLabeledValue       = "missing_labeled_value"
	CodeMissingNestedList         = "missing_nested_list"
	CodeMissingSection            = "missing_section"
	CodeMissingUnionDiscriminator = "missing_union_discriminator"
	CodeNotUnique                 = "not_unique"
	CodePatternMismatch           = "pattern_mismatch"
	CodeRefineFailed              = "refine_failed"
	CodeRequired                  = "required"
	CodeSectionOrderMismatch      = "section_order_mismatch"
	CodeStringTooShort            = "string_too_short"
	CodeSubsectionOrderMismatch   = "subsection_order_mismatch"
	CodeTransformFailed           = "transform_failed"
	CodeUndefinedReference        = "undefined_reference"
	CodeUnexpectedSection         = "unexpected_section"
	CodeUnfilled                  = "unfilled"
	CodeUnrecognizedKey           = "unrecognized_key"
	CodeValueTooBig               = "value_too_big"
	CodeValueTooSmall             = "value_too_small"
)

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
	CodeForbidden:                 "A document has what a check forbids",
	CodeRequired:                  "A document lacks what a check requires",
	CodeNotUnique:                 "A value is used more than once",
	CodeUnfilled:                  "A part of the template is not filled in",
	CodeBrokenLink:                "A link leads to no file",
	CodeBrokenAnchor:              "A link leads to no heading or anchor",
	CodeUndefinedReference:        "A reference link has no definition",
	CodeMissingLabeledValue:       "A required label or its value is missing",
	CodeMissingNestedList:         "A list with sublists is missing",
	CodeMissingFootnoteDefinition: "A footnote has no definition",
	CodeMissingExpectedSubsection: "A required subsection is missing",
	CodeMissingUnionDiscriminator: "The field that picks a union's branch is missing",
	CodeKeyCollision:              "Two names make the same key",
	CodeInvalidType:               "A value is of the wrong type",
	CodeInvalidNumber:             "A value is not a number of the wanted sort",
	CodeInvalidBoolean:            "A value is not a boolean",
	CodeInvalidDate:               "A value is not a date, or could be two",
	CodeInvalidDuration:           "A value is not a length of time",
	CodeInvalidURL:                "A value is not a URL",
	CodeInvalidEmail:              "A value is not a mail address",
	CodeInvalidLiteral:            "A value is not the one that is required",
	CodeInvalidEnumValue:          "A value is not among those allowed",
	CodeInvalidFrontMatter:        "The front matter cannot be read",
	CodeInvalidUnion:              "A value fits no branch of its union",
	CodeInvalidUnionDiscriminator: "The field that picks a union's branch names none",
	CodePatternMismatch:           "A text does not have the required form",
	CodeStringTooShort:            "A text is too short",
	CodeValueTooSmall:             "A value is too small",
	CodeListTooSmall:              "A list has too few elements",
	CodeValueTooBig:               "A value is too large or too long",
	CodeUnrecognizedKey:           "A label, column or key is not allowed",
	CodeUnexpectedSection:         "A section is not allowed",
	CodeRefineFailed:              "A value fails a check of the schema's own",
	CodeTransformFailed:           "A value could not be transformed",
	CodeSectionOrderMismatch:      "A section is out of order",
	CodeFieldOrderMismatch:        "A field is out of order",
	CodeSubsectionOrderMismatch:   "A subsection is out of order",
	CodeBlockOrderMismatch:        "A block is out of order, or not allowed",
	CodeBlockRepeatNotAllowed:     "A kind of block is there more than once",
}
