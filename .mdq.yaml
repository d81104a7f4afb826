# yaml-language-server: $schema=docs/mdq.schema.json
version: 1
exclude: ['**/testdata']
links: true
checks:
  - name: one-title
    require: document | [find(">> h1")] | length == 1
    message: A page has one title
  - name: distinct-titles
    unique: h1
  - name: fence-language
    forbid: 'code[lang=""]'
    message: Give this fence a language, by which the tests know how to run it
  - name: no-todo
    forbid: 'paragraph /\bTODO\b/'
