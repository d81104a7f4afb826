version: 1
exclude: [vendor/**]
links: true
checks:
  - files: [rfcs/*.md]
    schema: rfcs/template.md
  - name: fence-language
    forbid: 'code[lang=""]'
    message: Give this fence a language
    severity: warning
  - name: one-id
    files: [rfcs/*.md]
    unique: frontmatter | .data.id
