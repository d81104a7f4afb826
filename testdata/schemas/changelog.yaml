# A changelog in the form of https://keepachangelog.com
defs:
  changes:
    select: '###'
    each:
      fields:
        type: {select: heading, enum: [Added, Changed, Deprecated, Removed, Fixed, Security]}
        items: {select: item, min: 1, each: string}
fields:
  title: {select: h1}
  unreleased:
    select: '## /^\[?Unreleased\]?$/i'
    optional: true
    fields:
      changes: {use: changes}
  releases:
    select: '##:not(## /^\[?Unreleased\]?$/i)'
    each:
      fields:
        version:
          select: heading
          preprocess: 'split(" ")[0] | ltrimstr("[") | rtrimstr("]")'
          pattern: '^\d+\.\d+\.\d+'
        date:
          select: heading
          preprocess: 'split(" - ")[1] // "" | rtrimstr(" [YANKED]")'
          type: date
        changes: {use: changes}
    refine: 'map(.date) | . == (sort | reverse)'
    message: The newest release must come first
