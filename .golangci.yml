version: "2"
run:
  build-tags: [shared]
linters:
  default: standard
  enable: [copyloopvar, errorlint, gocritic, intrange, misspell, nilerr, nolintlint, revive, unconvert, unparam, wastedassign]
  settings:
    errcheck:
      # Messages to standard error, files that were only read, and temporary folders.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, (*os.File).Close, os.RemoveAll]
    misspell:
      ignore-rules: [sumary] # a slip that the tests make on purpose
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
