// The text on the checker's page: its drafts, its examples, and the links that carry it.
window.amopsEditor = (box, changed) => {
  const { element, button } = amopsChecker;
  const drafts = amopsDrafts;
  const area = box.querySelector("textarea");
  const PREFIX = "#text=";
  const examples = [...document.querySelectorAll(".amops-example")].map((example) => ({
    title: example.querySelector(".code-block-caption .caption-text").textContent,
    text: example.querySelector("pre").textContent,
  }));
  const note = element("span", "amops-link-note");
  const warning = element("p", "amops-warning");
  const others = element("details", "amops-drafts", element("summary"), element("ul"));
  for (const each of [note, warning]) each.setAttribute("role", "status");

  // The text in the box is "edited" if it is one of the reader's drafts.
  let shown = drafts.shown() ?? { text: examples[0]?.text ?? "", edited: false, borrowed: false };
  let startsAnew = false;

  function ownText() {
    const all = drafts.all();
    return all.find(({ borrowed }) => !borrowed) ?? all[0];
  }

  function entry(draft) {
    const title = [...draft.text.trim().replace(/\s+/g, " ")].slice(0, 80).join("");
    const when = new Date(draft.time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    const discard = button("Delete", () => {
      if (!confirm(`Delete this text for good?\n\n${title}`)) return;
      drafts.remove(draft.key);
      listDrafts();
      (others.hidden ? area : others.firstChild).focus();
    });
    discard.setAttribute("aria-label", `Delete ${title}`);
    const open = button(title, () => resume(draft));
    return element("li", "amops-controls", open, element("span", "", when), discard);
  }

  function listDrafts() {
    const rest = drafts.all().filter(({ text }) => text !== shown.text);
    others.hidden = !rest.length;
    others.firstChild.textContent = `My other texts (${rest.length})`;
    others.lastChild.replaceChildren(...rest.map(entry));
    back.hidden = !rest.length || ownText().text === shown.text;
  }

  function keep(state) {
    shown = state;
    drafts.remember(shown);
    listDrafts();
    note.textContent = "";
    const refused = "This browser won't store your text. Copy it, or its link, before you leave.";
    warning.textContent = drafts.lasting() ? "" : refused;
  }

  // Another tab may have edited the draft that this one shows. Both versions are then kept.
  function secure() {
    if (shown.edited) drafts.save(shown.text, shown.borrowed);
    listDrafts();
  }

  function show(text) {
    if (text === area.value) return;
    secure();
    area.value = text;
    const draft = drafts.holding(area.value);
    keep({ text: area.value, edited: Boolean(draft), borrowed: draft?.borrowed ?? true });
    changed();
  }

  function dropLink() {
    if (location.hash.startsWith(PREFIX) || statedLength()) history.replaceState(null, "", location.pathname);
  }

  // A link gives its text's length ahead of the text, where cutting the link leaves it.
  const statedLength = () => Number(new URLSearchParams(location.search).get("length"));

  function followLink() {
    const whole = location.hash.startsWith(PREFIX);
    if (!whole && !(statedLength() && PREFIX.startsWith(location.hash))) return;
    let text;
    try {
      text = decodeURIComponent(location.hash.slice(PREFIX.length));
    } catch {}
    if (text) show(text);
    if (text === undefined || (!text && statedLength())) {
      warning.textContent = "This link was cut short or garbled, so its text can't be shown.";
    } else if ([...text].length < statedLength()) {
      const share = `${[...text].length} of its ${statedLength()} characters`;
      warning.textContent = `This link was cut short: only the first ${share} are here.`;
    }
  }

  async function copyLink() {
    const text = area.value.toWellFormed?.() ?? area.value;
    // Chat programs end a link at a bracket or a closing mark.
    const escape = (mark) => `%${mark.charCodeAt(0).toString(16)}`;
    const escaped = encodeURIComponent(text).replace(/[!'()*.]/g, escape);
    history.replaceState(null, "", `?length=${[...text].length}${PREFIX}${escaped}`);
    try {
      await navigator.clipboard.writeText(location.href);
      note.textContent = "Copied.";
    } catch {
      note.textContent = "The link is in the address bar.";
    }
  }

  function choose(text) {
    dropLink();
    show(text);
  }

  function resume({ text }) {
    choose(text);
    area.focus();
  }

  const back = button("Back to my text", () => resume(ownText()));
  const choices = examples.map(({ title, text }) => button(title, () => choose(text)));
  box.prepend(element("div", "amops-controls amops-examples", "Start from", ...choices, back), others);
  box.querySelector(".amops-go").parentElement.append(button("Copy link", copyLink), note);
  area.after(warning);

  // Typing or pasting over the whole text starts a new draft, and leaves the old one.
  area.addEventListener("beforeinput", ({ inputType }) => {
    const isAll = area.selectionEnd - area.selectionStart >= area.value.trim().length;
    startsAnew = isAll && !inputType.startsWith("history");
  });
  area.addEventListener("input", () => {
    const known = drafts.holding(area.value); // as after an undo
    const borrowed = known?.borrowed ?? (shown.borrowed && !startsAnew);
    drafts.save(area.value, borrowed, shown.edited && !startsAnew ? shown.text : undefined);
    startsAnew = false;
    dropLink();
    keep({ text: area.value, edited: true, borrowed });
  });
  addEventListener("storage", secure);
  addEventListener("pageshow", secure);
  addEventListener("hashchange", followLink);
  area.value = shown.text;
  secure();
  keep(shown);
  followLink();
};
