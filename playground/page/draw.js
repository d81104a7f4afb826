// Turns mdq's answers into elements. Text only ever becomes text nodes, never HTML.

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Returns the text with its spans marked. Where spans overlap, the mark is darker.
export function highlighted(text, spans) {
  const edges = spans.flatMap(({ start, end }) => [{ at: start, change: 1 }, { at: end, change: -1 }]);
  edges.sort((a, b) => a.at - b.at);
  const parts = new DocumentFragment();
  let from = 0;
  let depth = 0;
  for (const { at, change } of edges) {
    const part = text.slice(from, at);
    if (part) parts.append(depth > 0 ? element("mark", { className: depth > 1 ? "inner" : "" }, part) : part);
    from = at;
    depth += change;
  }
  parts.append(text.slice(from));
  return parts;
}

// Returns the command's output with classes in place of its colour codes.
export function coloured(output) {
  const [first, ...rest] = output.split(/\x1b\[([\d;]*)m/);
  const parts = new DocumentFragment();
  parts.append(first);
  let inks = [];
  for (let i = 0; i < rest.length; i += 2) {
    const [codes, text] = [rest[i], rest[i + 1]];
    const isReset = Number(codes) === 0;
    inks = isReset ? [] : [...new Set([...inks, ...codes.split(";").map((code) => `ink-${code}`)])];
    parts.append(isReset ? text : element("span", { className: inks.join(" ") }, text));
  }
  return parts;
}

// Returns messages in which a caret and the line above it do not wrap, so that they stay aligned.
export function aligned(messages) {
  const parts = new DocumentFragment();
  const lines = messages.match(/.*\n|.+/g) ?? [];
  const isCaret = (line = "") => /^\s*\^+\s*$/.test(line);
  lines.forEach((line, i) => {
    const isFixed = isCaret(line) || isCaret(lines[i + 1]);
    parts.append(isFixed ? element("span", { className: "unwrapped" }, line) : line);
  });
  return parts;
}
