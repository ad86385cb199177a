// The draft is the text of the report file. Every change to it, and every number, comes from the server.
const byId = (id) => document.getElementById(id);
const form = byId("form");
const TYPING_PAUSE = 60, SLOW = 500; // milliseconds

let draft = "", saved = "", stamp = "", shape = "";
let edits = Promise.resolve(); // they are made one after another
let waiting = 0, version = 0, slowTimer;
let calcs = [], shownCalc = "", faults = [];
const typing = new Map(); // each control that has not been sent yet, to its timer

class Refusal extends Error {
  constructor(faults) {
    super("refused");
    this.faults = faults;
  }
}

async function post(path, request) {
  const reply = await fetch(path, { method: "POST", body: JSON.stringify({ text: draft, ...request }) }).catch(() => null);
  if (reply?.ok) return reply;
  const refusal = await reply?.json().catch(() => null);
  throw new Refusal(refusal?.faults ?? [{ name: "", message: reply ? "The file is too large." : "calcs open has stopped." }]);
}

const ask = async (path, request) => (await post(path, request)).json();

function element(tag, text, attributes = {}) {
  const made = document.createElement(tag);
  made.textContent = text;
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

// Faults

function notify(error) {
  const listed = error ? (error.faults ?? [{ message: String(error) }]) : [];
  document.querySelectorAll(".notice").forEach((each) => each.remove());
  byId("notices").append(...listed.map((fault) => element("p", fault.in_full ?? fault.message, { role: "alert", class: "notice" })));
}

function showFaults() {
  document.querySelectorAll(".fault").forEach((each) => each.remove());
  form.querySelectorAll("[aria-invalid]").forEach((each) => each.removeAttribute("aria-invalid"));
  const places = [...form.querySelectorAll("[data-name]")];
  for (const fault of faults) {
    const owns = ({ dataset: { name } }) => fault.name === name || [".", "["].some((sign) => fault.name.startsWith(name + sign));
    const place = places.findLast(owns);
    (place ?? byId("notices")).append(element("p", place ? fault.message : (fault.in_full ?? fault.message), { role: "alert", class: "fault" }));
    if (place) place.closest("details").open = true;
    if (place?.matches(".field, .cell")) place.querySelector("[name]").setAttribute("aria-invalid", "true");
  }
}

// Results

function showState(verdict, { stale = false, pending = false } = {}) {
  if (verdict !== null) {
    byId("verdict").textContent = verdict;
    byId("verdict").className = { PASS: "pass", FAIL: "fail" }[verdict] ?? "";
    document.body.classList.toggle("stale", stale);
    byId("stale").hidden = !(stale && calcs.length);
  }
  document.body.classList.toggle("pending", pending);
  byId("unsaved").hidden = !isUnsaved();
}

function showCalc(id) {
  const calc = calcs.find((each) => each.id === id) ?? calcs[0];
  shownCalc = calc?.id ?? "";
  byId("results").innerHTML = calc?.html ?? "";
  for (const tab of byId("tabs").children) tab.setAttribute("aria-current", tab.dataset.calc === shownCalc);
}

function showResults(found) {
  calcs = found.calcs;
  byId("sentence").textContent = found.sentence;
  const tab = (calc) => element("button", calc.id + (calc.ok ? "" : " fails"), { type: "button", class: calc.ok ? "" : "fail", "data-calc": calc.id });
  byId("tabs").replaceChildren(...calcs.map(tab));
  showCalc(shownCalc);
}

function expectResults() {
  version += 1;
  showState(null, { pending: true });
  slowTimer ??= setTimeout(() => {
    byId("progress").hidden = false;
    showState("Working", { stale: true, pending: true });
  }, SLOW);
}

async function run() {
  const mine = version;
  const isEmpty = !draft.includes("calc");
  const found = isEmpty ? { verdict: "", sentence: "", calcs: [] } : await ask("run").catch((error) => error);
  if (mine !== version) return;
  if (found.superseded) return run(); // by another window
  clearTimeout(slowTimer);
  slowTimer = undefined;
  byId("progress").hidden = true;
  faults = found.faults ?? [];
  if (!found.faults) showResults(found);
  showState(found.faults ? "Out of date" : found.verdict, { stale: Boolean(found.faults) });
  showFaults();
}

// The form

async function refreshForm() {
  const mine = version;
  const found = await ask("form").catch(() => null); // the run says what is wrong
  if (!found || mine !== version || found.shape === shape) return;
  shape = found.shape;
  const focused = document.activeElement, scrolled = form.scrollTop;
  const folds = [...form.querySelectorAll("details")].map(({ id, open }) => [id, open]);
  form.innerHTML = found.html;
  for (const [id, open] of folds) if (byId(id)) byId(id).open = open;
  form.scrollTop = scrolled;
  const controls = [...form.querySelectorAll("[data-path]")];
  const again = controls.find(({ tagName, dataset }) => tagName === focused.tagName && dataset.path === focused.dataset.path);
  again?.focus({ preventScroll: true });
  if (again?.setSelectionRange) {
    again.value = focused.value;
    again.setSelectionRange(focused.selectionStart, focused.selectionEnd);
  }
  showFaults();
}

function edit(request) {
  const reshapes = request.action !== "set";
  waiting += 1;
  expectResults();
  edits = edits.then(async () => {
    let refused = false;
    try {
      draft = (await ask("edit", request)).text;
      notify(null);
    } catch (error) {
      notify(error);
      refused = true; // the form must not go on showing a value that the draft lacks
      document.activeElement.blur();
    }
    if (reshapes || refused) shape = "";
    waiting -= 1;
    if (waiting || typing.size) return;
    run();
    const refreshed = refreshForm();
    if (reshapes) await refreshed;
  });
}

function send(control) {
  clearTimeout(typing.get(control));
  typing.delete(control);
  edit({ action: "set", path: JSON.parse(control.dataset.path), kind: control.dataset.kind, value: control.value });
}

function settled() {
  [...typing.keys()].forEach(send);
  return edits;
}

form.addEventListener("input", ({ target }) => {
  if (!target.dataset.path) return;
  clearTimeout(typing.get(target));
  typing.set(target, setTimeout(send, TYPING_PAUSE, target));
  expectResults();
});

form.addEventListener("focusin", ({ target }) => {
  const id = target.closest("[data-calc]")?.dataset.calc;
  if (id && id !== shownCalc && calcs.some((each) => each.id === id)) showCalc(id);
});

form.addEventListener("click", ({ target }) => {
  const { action, path = "[]", example } = target.closest("button")?.dataset ?? {};
  if (!action) return;
  const place = JSON.parse(path);
  if (action === "remove" && place.length === 2 && !confirm(`Remove the calc ${place[1]}?`)) return;
  settled();
  edit({ action, path: place, name: example, method: byId("method").value, id: byId("calc-id").value, height: byId("height").value });
});

byId("tabs").addEventListener("click", ({ target }) => {
  if (!target.dataset.calc) return;
  showCalc(target.dataset.calc);
  [...form.children].find((section) => section.dataset.calc === shownCalc)?.scrollIntoView();
});

// Saving and downloading

const isUnsaved = () => draft !== saved || waiting > 0 || typing.size > 0;

async function attempt(work) {
  await settled();
  byId("progress").hidden = false;
  await work().then(() => notify(null), notify);
  byId("progress").hidden = slowTimer === undefined;
  byId("unsaved").hidden = !isUnsaved();
}

const save = () => attempt(async () => {
  const text = draft;
  stamp = (await ask("save", { stamp })).stamp;
  saved = text;
});

byId("save").addEventListener("click", save);
addEventListener("keydown", (event) => {
  if ((event.ctrlKey || event.metaKey) && event.key === "s") {
    event.preventDefault();
    save();
  }
});
addEventListener("beforeunload", (event) => {
  if (isUnsaved()) event.preventDefault();
});

for (const button of document.querySelectorAll("[data-format]")) {
  button.addEventListener("click", () => attempt(async () => {
    const { format } = button.dataset;
    const href = URL.createObjectURL(await (await post("download", { format })).blob());
    element("a", "", { href, download: `${document.body.dataset.name.replace(/\.[^.]*$/, "")}.${format}` }).click();
    setTimeout(URL.revokeObjectURL, 60_000, href);
  }));
}

const dialog = document.querySelector("dialog");
byId("derive").addEventListener("click", () => attempt(async () => {
  dialog.querySelector("iframe").srcdoc = await (await post("download", { format: "html" })).text();
  dialog.showModal();
}));
byId("close").addEventListener("click", () => dialog.close());

ask("load").then(async (found) => {
  draft = saved = found.text;
  stamp = found.stamp;
  expectResults();
  await refreshForm();
  await run();
  await refreshForm(); // a calc that reads another can now be built
}, notify);
