package source

import (
	"errors"
	"fmt"
)

// ErrLimit is wrapped by every refusal of an input that is past a limit.
var ErrLimit = errors.New("limit exceeded")

// Limitf returns an error that wraps ErrLimit and names the limit.
func Limitf(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrLimit, fmt.Sprintf(format, args...))
}

// Error is a fault in a file.
type Error struct {
	File string // empty if the input has no name
	Line int    // from 1; 0 if the whole file is at fault
	Err  error
}

func (e *Error) Error() string {
	switch {
	case e.File != "" && e.Line > 0:
		return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err)
	case e.File != "":
		return fmt.Sprintf("%s: %v", e.File, e.Err)
	case e.Line > 0:
		return fmt.Sprintf("line %d: %v", e.Line, e.Err)
	}
	return e.Err.Error()
}

func (e *Error) Unwrap() error { return e.Err }

// ErrorAt places err on the line of the text that holds offset.
func (t *Text) ErrorAt(offset int, err error) error {
	line := t.Line(offset)
	return &Error{File: t.Name, Line: line, Err: err}
}

// A Setting is an option that would mend an error. The command and the library have their own names for it.
type Setting uint8

// The settings.
const (
	MaxSize Setting = iota
	Encoding
)

// A SettingError is an error that a setting would mend. Its text names no flag.
type SettingError struct {
	error
	Setting Setting
}

func (e *SettingError) Unwrap() error { return e.error }

// WithSetting returns err as a SettingError.
func WithSetting(setting Setting, err error) error { return &SettingError{err, setting} }
