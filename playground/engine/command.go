package engine

import (
	"regexp"
	"strings"
	"sync"
)

var defaultFormat = sync.OnceValue(func() string { return Formats()[0] })

func arguments(pipeline, format string) []string {
	var args []string
	if format != defaultFormat() {
		args = append(args, "-o", format)
	}
	if strings.HasPrefix(pipeline, "-") {
		args = append(args, "--")
	}
	return append(args, pipeline)
}

// commandLine spells the command for a POSIX shell.
func commandLine(args []string) string {
	words := []string{"mdq"}
	for _, arg := range args {
		words = append(words, shellWord(arg))
	}
	return strings.Join(append(words, "document.md"), " ")
}

var plainWord = regexp.MustCompile(`^[\w:.-]+$`)

func shellWord(text string) string {
	if plainWord.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
