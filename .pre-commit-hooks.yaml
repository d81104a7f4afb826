- id: mdq-check
  name: mdq check
  description: Hold Markdown files to the checks in .mdq.yaml, or to a schema that args name, as in [--schema, template.md].
  entry: mdq check
  language: golang
  types_or: [markdown, mdx]
