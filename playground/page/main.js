// Connects the page's controls to the engine.
import { aligned, coloured, element, highlighted } from "./draw.js";
import { Engine } from "./engine.js";
import { fragmentOf, readFragment } from "./fragment.js";

const statusOfError = 2;
const saveDelayMilliseconds = 300; // browsers limit how often the URL may change
const slowRunMilliseconds = 300;
const nothingFound = { command: "", output: "", messages: "", status: 0, isCut: false, matches: 0, highlights: [] };

const page = Object.fromEntries([...document.querySelectorAll("[id]")].map((node) => [node.id, node]));
const main = document.querySelector("main");
const engine = new Engine();
let defaults;
let examples;
let saveTimer;
let newestRun = 0;
let isTakingFirstPlace = false;

function currentState() {
  const format = page.formats.querySelector(":checked").value;
  return { selector: page.selector.value, format, markdown: page.document.value };
}

function setState({ selector, format, markdown }) {
  const radios = [...page.formats.querySelectorAll("input")];
  const chosen = radios.find((radio) => radio.value === format) ?? radios[0];
  chosen.checked = true;
  page.selector.value = selector;
  page.document.value = markdown;
  drawPlaces([]);
  drawHighlights([]);
  runAndReveal();
}

function save() {
  clearTimeout(saveTimer);
  history.replaceState(null, "", fragmentOf(currentState(), defaults));
}

// Makes an entry in the history, so that Back restores what the user had typed.
function go(changes) {
  save();
  setState({ ...currentState(), ...changes });
  history.pushState(null, "", fragmentOf(currentState(), defaults));
}

async function run() {
  const thisRun = ++newestRun;
  const state = currentState();
  clearTimeout(saveTimer);
  saveTimer = setTimeout(save, saveDelayMilliseconds);
  markExample(state);
  main.ariaBusy = true;
  const slowTimer = setTimeout(() => {
    if (thisRun === newestRun) page.summary.value = "Running…";
  }, slowRunMilliseconds);
  const result = await resultOf(state);
  clearTimeout(slowTimer);
  if (thisRun !== newestRun) return;
  drawResult(result);
  main.ariaBusy = false;
}

async function resultOf({ markdown, selector, format }) {
  if (selector.trim() === "") return { ...nothingFound, messages: "Type a selector, or choose an example." };
  try {
    return await engine.call("run", markdown, selector, format);
  } catch (error) {
    return { ...nothingFound, messages: error.message, status: statusOfError };
  }
}

// Scrolls to the first match, unless a match is in view or the user is editing.
async function runAndReveal() {
  await run();
  const view = page.scroller.getBoundingClientRect();
  const boxes = [...page.backdrop.children].map((mark) => mark.getBoundingClientRect());
  const isInView = boxes.some((box) => box.top >= view.top && box.top < view.bottom - 20);
  if (boxes.length === 0 || isInView || document.activeElement === page.document) return;
  page.scroller.scrollTop += boxes[0].top - view.top - view.height / 4;
}

function drawHighlights(spans) {
  page.backdrop.replaceChildren(highlighted(page.document.value, spans));
}

function drawResult(result) {
  const isError = result.status >= statusOfError;
  const cutNote = result.isCut ? "The output is long, and only its start is shown.\n" : "";
  drawHighlights(result.highlights);
  page.output.replaceChildren(coloured(result.output));
  page.messages.replaceChildren(aligned(cutNote + result.messages));
  page.messages.classList.toggle("error", isError);
  page.selector.ariaInvalid = isError;
  page.summary.value = isError ? "Error" : summaryOf(result);
  page.command.textContent = result.command;
  page.copy.disabled = result.command === "";
  page.copy.textContent = "Copy";
}

function summaryOf({ matches, highlights }) {
  const count = matches === 1 ? "1 match" : `${matches || "No"} matches`;
  return highlights.length < matches ? `${count}, ${highlights.length} marked` : count;
}

function markExample({ selector, markdown }) {
  examples.forEach((example, i) => {
    page.examples.children[i].ariaCurrent = example.selector === selector && markdown === defaults.markdown;
  });
}

// Resolves to null if the cursor has moved on. A failure is left for the selector's run to report.
function placesAtCursor() {
  return engine.call("placesAt", page.document.value, page.document.selectionStart).catch(() => []);
}

function useSelector(selector) {
  save();
  page.selector.value = selector;
  history.pushState(null, "", fragmentOf(currentState(), defaults));
  run();
}

async function offerPlaces() {
  const places = await placesAtCursor();
  if (!places) return;
  const selectors = places.map((place) => place.selector);
  drawPlaces(selectors);
  if (isTakingFirstPlace && selectors.length > 0) useSelector(selectors[0]);
  isTakingFirstPlace = false;
}

// Keeps buttons that are still right, as one may have the focus.
function drawPlaces(selectors) {
  const shown = [...page.places.children].map((button) => button.textContent);
  if (shown.join("\n") === selectors.join("\n")) return;
  const buttons = selectors.map((selector) => element("button", { onclick: () => useSelector(selector) }, selector));
  page.places.replaceChildren(...buttons);
}

async function copyCommand() {
  try {
    await navigator.clipboard.writeText(page.command.textContent);
    page.copy.textContent = "Copied";
  } catch {
    getSelection().selectAllChildren(page.command);
    page.copy.textContent = "Press Ctrl+C";
  }
}

function listen() {
  page.selector.addEventListener("input", runAndReveal);
  page.formats.addEventListener("change", run);
  page.copy.addEventListener("click", copyCommand);
  page.document.addEventListener("input", () => {
    drawHighlights([]); // at once, as the backdrop gives the text area its height
    page.document.scrollTop = 0;
    run();
    offerPlaces();
  });
  page.document.addEventListener("click", offerPlaces);
  page.document.addEventListener("keyup", offerPlaces);
  page.document.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    isTakingFirstPlace = true;
    offerPlaces();
  });
  addEventListener("hashchange", () => setState(readFragment(defaults)));
}

async function start() {
  const [markdown, loadedExamples, formats] = await Promise.all([
    fetch("sample.md").then((response) => response.text()),
    fetch("examples.json").then((response) => response.json()),
    engine.call("formats"),
  ]);
  examples = loadedExamples;
  defaults = { selector: examples[0].selector, format: formats[0], markdown };
  for (const { name, selector, format } of examples) {
    page.examples.append(element("button", { title: selector, onclick: () => go({ selector, format, markdown }) }, name));
  }
  for (const value of formats) {
    page.formats.append(element("label", {}, element("input", { type: "radio", name: "format", value }), value));
  }
  listen();
  setState(readFragment(defaults));
}

start().catch((error) => {
  drawResult({ ...nothingFound, messages: `The playground did not load: ${error.message}`, status: statusOfError });
  main.ariaBusy = false;
});
