fields:
  summary:
    select: '## Summary > body'
    min: 20
    message: Say under "## Summary" what changes, and why
  checklist:
    select: '## Checklist >> task'
    min: 1
    each:
      fields:
        text: string
        checked: {const: true, message: This task is not ticked}
