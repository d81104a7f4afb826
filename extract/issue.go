package extract

import (
	"github.com/mdq/mdq/internal/value/issue"
	"github.com/mdq/mdq/tree"
)

// Issue is one thing that is wrong with a document. It has these fields and methods:
//
//	Code               string   // one of the Code constants, or from [MissingCode] or [DuplicateCode]
//	Message            string
//	Hint               string   // a near miss, or what to do; may be empty
//	Path               Path     // to the value in the result
//	File               string   // empty if the document has no name
//	Line, Column       int      // of the wrong value, or of the scope that lacks one
//	EndLine, EndColumn int      // just past that value, or past the line of that scope
//	UnionErrors        []Issues // for [CodeInvalidUnion], the issues of each branch
//	Err                error    // what a caller's function returned, or the error of broken front matter
//
//	func (i Issue) Error() string                // "file:line:column: message [code]"
//	func (i Issue) MarshalJSON() ([]byte, error) // as "mdq check -o json" does
//	func (i Issue) Unwrap() error                // Err
type Issue = issue.Issue

// Issues is a []Issue with all that is wrong with a document, and is the error that reports it.
//
//	func (issues Issues) Error() string   // one issue a line
//	func (issues Issues) Unwrap() []error // each Err that is not nil
type Issues = issue.Issues

// Path is a []any that leads to a value. Each element is a key, as a string, or an index, as an int.
//
//	func (p Path) String() string // steps[0].title
type Path = issue.Path

// The codes of issues. docs/schema-reference.md groups them by their cause.
const (
	CodeBlockOrderMismatch        = issue.CodeBlockOrderMismatch        // "block_order_mismatch"
	CodeBlockRepeatNotAllowed     = issue.CodeBlockRepeatNotAllowed     // "block_repeat_not_allowed"
	CodeBrokenAnchor              = issue.CodeBrokenAnchor              // "broken_anchor"
	CodeBrokenLink                = issue.CodeBrokenLink                // "broken_link"
	CodeDuplicateField            = issue.CodeDuplicateField            // "duplicate_field"
	CodeDuplicateSection          = issue.CodeDuplicateSection          // "duplicate_section"
	CodeFieldOrderMismatch        = issue.CodeFieldOrderMismatch        // "field_order_mismatch"
	CodeForbidden                 = issue.CodeForbidden                 // "forbidden"
	CodeInvalidBoolean            = issue.CodeInvalidBoolean            // "invalid_boolean"
	CodeInvalidDate               = issue.CodeInvalidDate               // "invalid_date"
	CodeInvalidDuration           = issue.CodeInvalidDuration           // "invalid_duration"
	CodeInvalidEmail              = issue.CodeInvalidEmail              // "invalid_email"
	CodeInvalidEnumValue          = issue.CodeInvalidEnumValue          // "invalid_enum_value"
	CodeInvalidFrontMatter        = issue.CodeInvalidFrontMatter        // "invalid_frontmatter"
	CodeInvalidLiteral            = issue.CodeInvalidLiteral            // "invalid_literal"
	CodeInvalidNumber             = issue.CodeInvalidNumber             // "invalid_number"
	CodeInvalidType               = issue.CodeInvalidType               // "invalid_type"
	CodeInvalidUnion              = issue.CodeInvalidUnion              // "invalid_union"
	CodeInvalidUnionDiscriminator = issue.CodeInvalidUnionDiscriminator // "invalid_union_discriminator"
	CodeInvalidURL                = issue.CodeInvalidURL                // "invalid_url"
	CodeKeyCollision              = issue.CodeKeyCollision              // "key_collision"
	CodeListTooSmall              = issue.CodeListTooSmall              // "list_too_small"
	CodeMissingExpectedSubsection = issue.CodeMissingExpectedSubsection // "missing_expected_subsection"
	CodeMissingField              = issue.CodeMissingField              // "missing_field"
	CodeMissingFootnoteDefinition = issue.CodeMissingFootnoteDefinition // "missing_footnote_definition"
	CodeMissingHeading            = issue.CodeMissingHeading            // "missing_heading"
	CodeMissingLabeledValue       = issue.CodeMissingLabeledValue       // "missing_labeled_value"
	CodeMissingNestedList         = issue.CodeMissingNestedList         // "missing_nested_list"
	CodeMissingSection            = issue.CodeMissingSection            // "missing_section"
	CodeMissingUnionDiscriminator = issue.CodeMissingUnionDiscriminator // "missing_union_discriminator"
	CodeNotUnique                 = issue.CodeNotUnique                 // "not_unique"
	CodePatternMismatch           = issue.CodePatternMismatch           // "pattern_mismatch"
	CodeRefineFailed              = issue.CodeRefineFailed              // "refine_failed"
	CodeRequired                  = issue.CodeRequired                  // "required"
	CodeSectionOrderMismatch      = issue.CodeSectionOrderMismatch      // "section_order_mismatch"
	CodeStringTooShort            = issue.CodeStringTooShort            // "string_too_short"
	CodeSubsectionOrderMismatch   = issue.CodeSubsectionOrderMismatch   // "subsection_order_mismatch"
	CodeTransformFailed           = issue.CodeTransformFailed           // "transform_failed"
	CodeUndefinedReference        = issue.CodeUndefinedReference        // "undefined_reference"
	CodeUnexpectedSection         = issue.CodeUnexpectedSection         // "unexpected_section"
	CodeUnfilled                  = issue.CodeUnfilled                  // "unfilled"
	CodeUnrecognizedKey           = issue.CodeUnrecognizedKey           // "unrecognized_key"
	CodeValueTooBig               = issue.CodeValueTooBig               // "value_too_big"
	CodeValueTooSmall             = issue.CodeValueTooSmall             // "value_too_small"
)

// MissingCode returns the code for a selector that found no node of a kind, such as "missing_table".
func MissingCode(kind tree.Kind) string { return issue.MissingCode(kind) }

// DuplicateCode returns the code for a selector that found several nodes of a kind where one was wanted.
func DuplicateCode(kind tree.Kind) string { return "duplicate_" + string(kind) }
