fields:
  title: {select: h1}
  meta:
    select: '## "1. META"'
    fields:
      Status: {enum: [ACTIVE, PAUSED]}
      Due: date
      Pager: {type: boolean, default: false}
  hosts:
    select: '## Hosts > row'
    each:
      fields: {Host: string, Cores: {type: integer, min: 1}}
  steps:
    select: '## Timeline > ###'
    sequence: [Detect, Recover]
    each:
      fields:
        title: {select: heading}
        narration: {min: 10}
