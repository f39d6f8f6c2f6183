// The answer boxes. Each carries its notation and its answer in data-ask, and this browser keeps
// what was typed in it and the reply, under a key of its own, so that tabs don't overwrite each other.
addEventListener("DOMContentLoaded", () => {
  const { limits, start, ask, element, button, math, sentence, progress, absence, explain } =
    amopsChecker;
  const BOOK = `amops-answer:${location.pathname.replace(/\/book\/(?!.*\/book\/).*/, "/book/")}`;
  const PAGE = `amops-answer:${location.pathname}:`;
  let isKept = true;

  function stored(key) {
    try {
      const record = JSON.parse(localStorage.getItem(key));
      if (typeof record.typed === "string") return record;
    } catch {}
    return { typed: "" };
  }

  function store(key, record) {
    try {
      if (record.typed) localStorage.setItem(key, JSON.stringify(record));
      else localStorage.removeItem(key);
    } catch {
      isKept = false;
    }
  }

  function keysUnder(prefix) {
    try {
      return Object.keys(localStorage).filter((key) => key.startsWith(prefix));
    } catch {
      return [];
    }
  }

  function answerBox(box, key) {
    const { text, answer } = JSON.parse(box.dataset.ask);
    const hint = box.querySelector(".amops-hint");
    const input = Object.assign(element("input"), { type: "text", spellcheck: false });
    input.placeholder = "sqrt(2*a/b), or TeX";
    for (const name of ["autocapitalize", "autocomplete", "autocorrect"]) {
      input.setAttribute(name, "off");
    }
    const check = element("button", "amops-go", "Check");
    const stop = Object.assign(button("Stop", () => running?.abort()), { hidden: true });
    const form = element("form", "amops-controls", element("label", "", "Answer", input), check, stop);
    const reply = element("div", "amops-reply mathjax_ignore");
    reply.setAttribute("role", "status");
    let running;
    const loading = progress(() => running || box.contains(document.activeElement));
    for (const part of [form, loading, reply]) box.insertBefore(part, hint);

    function show(result) {
      delete reply.dataset.truth;
      reply.replaceChildren();
      if (hint) hint.hidden = result?.truth !== false;
      if (!Array.isArray(result?.note)) return;
      const note = sentence(result.note.map(String));
      note.className = "amops-judged";
      if (result.read) reply.append(element("p", "", "Read as ", math(`\\displaystyle ${result.read}`)));
      reply.append(note);
      if (result.pointer) reply.append(element("pre", "", String(result.pointer)));
      reply.dataset.truth = result.truth ?? "undecided";
    }

    function restore() {
      const { typed, result } = stored(key);
      input.value = typed;
      show(result);
    }

    input.addEventListener("input", () => {
      show(); // the reply was to another answer
      store(key, { typed: input.value });
      count();
      const absent = absence();
      if (absent) reply.replaceChildren(absent);
      else start();
    });
    form.addEventListener("submit", async (event) => {
      event.preventDefault();
      const absent = absence();
      if (absent) return reply.replaceChildren(absent);
      const typed = input.value;
      if (running?.typed === typed) return reply.replaceChildren(element("p", "", "Checking…"));
      running?.abort();
      const mine = (running = Object.assign(new AbortController(), { typed }));
      show();
      reply.append(element("p", "", "Checking…"));
      stop.hidden = false;
      const result = await ask(["judge", text, answer, typed, limits.step], mine.signal).catch(
        (ended) => ({ truth: null, note: [explain(ended)] }),
      );
      if (running !== mine) return;
      running = undefined;
      if (document.activeElement === stop) input.focus();
      stop.hidden = loading.hidden = true;
      if (input.value !== typed) return;
      result.note ??= [result.error.reason];
      show(result);
      store(key, typeof result.truth === "boolean" ? { typed, result } : { typed });
      count();
    });
    restore();
    return { key, restore, isRight: () => reply.dataset.truth === "true" };
  }

  // A box is known by its answer, so a reworded or a new exercise moves nothing.
  const seen = [];
  const boxes = [...document.querySelectorAll(".amops-ask")].map((box) => {
    const { answer } = JSON.parse(box.dataset.ask);
    seen.push(answer);
    return answerBox(box, `${PAGE}${seen.filter((each) => each === answer).length}:${answer}`);
  });
  if (!boxes.length) return;

  function clear(prefix) {
    for (const key of keysUnder(prefix)) store(key, { typed: "" });
    for (const box of boxes) box.restore();
    count();
  }

  function count() {
    const elsewhere = keysUnder(BOOK).filter((key) => !key.startsWith(PAGE));
    const [here, there] = [
      boxes.filter((box) => box.isRight()).length,
      elsewhere.filter((key) => stored(key).result?.truth === true).length,
    ];
    const where = isKept ? "This browser keeps your answers." : "This browser won't keep your answers.";
    tally.textContent = `${here} of ${boxes.length} right on this page${there ? `, and ${there} on others` : ""}. ${where}`;
    clearAll.hidden = !elsewhere.length;
  }

  const tally = element("span");
  const clearPage = button("Clear this page", () => clear(PAGE));
  const clearAll = button("Clear all pages", () => {
    if (confirm("Clear your answers on every page of the book?")) clear(BOOK);
  });
  const summary = element("div", "amops-controls amops-tally", tally, clearPage, clearAll);
  document.querySelector(".amops-ask").before(summary);
  count();

  addEventListener("storage", ({ key }) => {
    for (const box of boxes) if (key === null || key === box.key) box.restore();
    count();
  });
  addEventListener("pageshow", ({ persisted }) => {
    if (!persisted || !isKept) return;
    for (const box of boxes) box.restore();
    count();
  });
});
