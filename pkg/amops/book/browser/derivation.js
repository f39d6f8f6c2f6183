// The checker's page: read the text, and then decide its steps one by one.
addEventListener("DOMContentLoaded", () => {
  const box = document.querySelector(".amops-checker");
  if (!box) return;
  const { limits, start, ask, element, button, math, sentence, progress, absence, explain } =
    amopsChecker;
  const WORDS = { true: "proved", false: "false", undecided: "undecided" };
  const MARKS = { true: "✓ Proved", false: "✗ False", undecided: "? Undecided" };
  const ROLES = { step: "", definition: "Definition", assumption: "Assumption", unread: "Unread" };
  const [area, check] = ["textarea", ".amops-go"].map((part) => box.querySelector(part));
  const status = element("div", "amops-status");
  const results = element("div", "amops-results mathjax_ignore");
  let run, step, checked;
  const skip = button("Skip this step", () => step?.abort());
  const stop = button("Stop", () => run?.abort());
  status.setAttribute("role", "status");
  status.classList.add("mathjax_ignore");
  check.after(stop, skip);
  box.append(progress(() => true), status, results);

  function busy(state) {
    if (!state && [stop, skip].includes(document.activeElement)) check.focus();
    stop.hidden = skip.hidden = !state;
  }

  function clear() {
    run?.abort();
    run = undefined;
    busy(false);
    results.replaceChildren();
    results.classList.remove("amops-stale");
    status.replaceChildren(absence() ?? "");
  }

  // Lines and columns are Python's: they count from 1, and in whole characters.
  function select(line, column, wholeLine) {
    const lines = area.value.split(/[\n\x85\u2028\u2029]/);
    const first = lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, 0);
    const text = lines[line - 1] ?? "";
    const before = [...text].slice(0, column - 1).join("");
    const [word] = text.slice(before.length).match(wholeLine ? /.*/ : /\\[a-zA-Z]+|.|/u);
    area.focus();
    area.setSelectionRange(first + before.length, first + before.length + word.length);
    area.scrollTop = (area.scrollHeight * (line - 3)) / lines.length;
    return [before, word, text.slice(before.length + word.length)];
  }

  // Shows every error, and leaves the first selected.
  function refuse({ others = [], ...first }) {
    const shown = [first, ...others].reverse().map(({ reason, line, column }) => {
      const [before, word, after] = select(line, column);
      const place = element("mark", "", word || " ");
      const go = button(`Line ${line}, column ${column}`, () => select(line, column));
      const excerpt = element("pre", "", before.slice(-60), place, after.slice(0, 40));
      return element("div", "amops-error", element("p", "", go, `: ${reason}.`), excerpt);
    });
    status.replaceChildren(...shown.reverse());
  }

  // A fold that is typeset when it is first opened, since a proof can be long.
  function folded(proof) {
    const item = ({ rule, claim, parts }) => {
      const line = element("p", "", math(claim), " ", element("span", "amops-rule", rule));
      return element("li", "", line, parts.length ? element("ul", "", ...parts.map(item)) : "");
    };
    const fold = element("details", "amops-proof", element("summary", "", "Proof"));
    const open = () => fold.append(element("ul", "", item(proof)));
    fold.addEventListener("toggle", open, { once: true });
    return fold;
  }

  // Returns a row for each check.
  function list(statements) {
    const checks = [];
    let parent = results;
    for (const { index, line, keyword, tex } of statements) {
      if (keyword === "begin") parent = parent.appendChild(element("div", "amops-block"));
      else if (keyword === "end") parent = parent.parentElement;
      else if (keyword !== "check") {
        const word = `${keyword[0].toUpperCase()}${keyword.slice(1)} `;
        parent.append(element("p", "amops-premise", word, math(`\\displaystyle ${tex}`)));
      } else {
        const head = element("p", "", element("strong", "", "Waiting"), " ");
        head.append(button(`line ${line}`, () => select(line, 1, true)));
        const row = element("div", "amops-result", head, math(tex, true), element("div"));
        row.dataset.line = line;
        checks.push({ index, row: parent.appendChild(row) });
      }
    }
    return checks;
  }

  function fill(row, { truth, witness, notes, proof }) {
    row.querySelector("strong").textContent = MARKS[truth ?? "undecided"];
    row.lastChild.replaceChildren(...notes.map(sentence), proof ? folded(proof) : "");
    if (witness) row.dataset.witness = JSON.stringify(witness);
    row.dataset.truth = truth ?? "undecided";
  }

  async function decide(text, { index, row }) {
    row.querySelector("strong").textContent = "Checking…";
    step = new AbortController();
    // A false step comes early, and again once the search for its condition is over.
    let verdict, timer;
    const early = (reply) => {
      verdict = reply;
      timer = setTimeout(() => fill(row, reply), 2000);
    };
    const reply = await ask(["check", text, index, limits.step], step.signal, early).catch(
      (ended) => verdict ?? { truth: null, notes: [[explain(ended)]] },
    );
    clearTimeout(timer);
    fill(row, reply.error ? { truth: null, notes: [[`Not checked: ${reply.error.reason}.`]] } : reply);
    return reply.error;
  }

  // One relation of a document. What could not be read is shown as text.
  function finding({ line, role, claim, read, ...result }) {
    const head = element("p", "", element("strong", "", ROLES[role]), " ");
    head.append(button(`line ${line}`, () => select(line, 1, true)));
    const shown = read ? math(read, true) : element("p", "", element("code", "", claim));
    const notes = element("div", "", ...result.notes.map(sentence));
    const row = element("div", "amops-result", head, shown, notes);
    Object.assign(row.dataset, { line, role });
    if (role === "step") fill(row, result);
    return row;
  }

  // Each display rests on those before it. So after one is skipped, which may end the worker, the
  // earlier ones are gone through again.
  async function checkDocument(text, lines, notes, mine) {
    const skipped = [];
    let summary = "This document has no displayed formula.";
    results.append(...notes.map((note) => element("p", "", note)));
    for (let index = 0, shown = 0; index < lines.length; index++) {
      status.textContent = `Checking display ${shown + 1} of ${lines.length}…`;
      step = new AbortController();
      const reply = await ask(["display", text, index, skipped], step.signal).catch((ended) => {
        if (mine.signal.aborted || ended.cause === "unloaded" || skipped.includes(shown)) throw ended;
      });
      if (run !== mine) return;
      if (!reply) {
        skipped.push(shown);
        index = -1;
      } else if (index === shown) {
        results.append(...reply.findings.map(finding));
        summary = reply.summary;
        shown++;
      }
    }
    const slips = [...results.querySelectorAll("[data-truth=false]")].map(({ dataset }) => dataset.line);
    status.textContent = summary + (slips.length ? ` Suspected slips: line ${slips.join(", line ")}.` : "");
  }

  async function checkAll(text, mine) {
    const { error, statements, displays, notes } = await ask(["read", text], mine.signal);
    if (run !== mine) return;
    if (error) return refuse(error);
    if (displays) return checkDocument(text, displays, notes, mine);
    const checks = list(statements);
    let fault;
    for (const each of checks) {
      if (mine.signal.aborted) fill(each.row, { truth: null, notes: [["Not checked."]] });
      else fault = [fault, await decide(text, each)].find(Boolean);
    }
    if (run !== mine) return;
    if (fault) return refuse(fault);
    const counts = Object.entries(WORDS).flatMap(([truth, word]) => {
      const count = checks.filter(({ row }) => row.dataset.truth === truth).length;
      return count ? [`${count} ${word}`] : [];
    });
    const none = 'There is nothing to check. Start a line with "check".';
    status.textContent = checks.length ? `${counts.join(", ")}.` : none;
  }

  async function submit() {
    if (!stop.hidden && checked === area.value) return; // it is under way
    checked = area.value;
    clear();
    if (absence()) return;
    const mine = (run = new AbortController());
    mine.signal.addEventListener("abort", () => step?.abort());
    busy(true);
    status.textContent = "Checking…";
    await checkAll(area.value, mine).catch((ended) => {
      if (run === mine) status.textContent = explain(ended);
    });
    if (run === mine) busy(false);
  }

  check.addEventListener("click", submit);
  area.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
    if (key === "Enter" && (ctrlKey || metaKey)) submit();
  });
  area.addEventListener("input", () => {
    results.classList.add("amops-stale");
    if (!absence()) start();
  });
  clear();
  amopsEditor(box, clear);
});
