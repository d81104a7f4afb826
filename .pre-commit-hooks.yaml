- id: mdq-check
  name: mdq check
  description: Hold Markdown files to a schema or a template. Name it with args, as in [--schema, template.md].
  entry: mdq check
  language: golang
  types_or: [markdown, mdx]
