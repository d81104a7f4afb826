// Keeps the page's state in the URL's fragment, which a browser never sends to the server.

const keys = { selector: "q", format: "o", markdown: "md" };

export function readFragment(defaults) {
  const parameters = new URLSearchParams(location.hash.slice(1));
  const entries = Object.entries(keys).map(([field, key]) => [field, parameters.get(key) ?? defaults[field]]);
  return Object.fromEntries(entries);
}

// Leaves out the sample, so that a link to a selector is short.
export function fragmentOf(state, defaults) {
  const parameters = new URLSearchParams({ [keys.selector]: state.selector, [keys.format]: state.format });
  if (state.markdown !== defaults.markdown) parameters.set(keys.markdown, state.markdown);
  return `#${parameters}`;
}
