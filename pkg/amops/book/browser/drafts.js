// The texts that a reader has written on the checker's page. Each is stored under a key of its own,
// so that no tab writes over another's. If the browser refuses storage, they last for one visit.
window.amopsDrafts = (() => {
  const [DRAFT, SHOWN, SINGLE] = ["amops-draft:", "amops-shown", "amops-derivation"];
  const unstored = new Map();

  function read(storage, key) {
    try {
      return JSON.parse(window[storage].getItem(key));
    } catch {}
  }

  function write(storage, key, value) {
    try {
      if (value) window[storage].setItem(key, JSON.stringify(value));
      else window[storage].removeItem(key);
      return true;
    } catch {
      return false;
    }
  }

  // Newest first. A draft is "borrowed" if it began as an example or a link.
  function all() {
    const keys = new Set(unstored.keys());
    try {
      for (const key of Object.keys(localStorage)) if (key.startsWith(DRAFT)) keys.add(key);
    } catch {}
    return [...keys]
      .map((key) => ({ ...(unstored.get(key) ?? read("localStorage", key)), key }))
      .filter(({ text }) => typeof text === "string")
      .sort((a, b) => b.time - a.time);
  }

  const holding = (text) => all().find((draft) => draft.text === text);

  function remove(key) {
    unstored.delete(key);
    write("localStorage", key, null);
  }

  // Stores a text in place of the draft that holds `replaced`, or else as a new one.
  function save(text, borrowed, replaced) {
    const old = holding(replaced);
    if (!text.trim()) return old && remove(old.key);
    if (holding(text)) return old && old.text !== text && remove(old.key);
    const key = old?.key ?? `${DRAFT}${Date.now()}-${Math.random()}`;
    const time = Math.max(Date.now(), ...all().map((draft) => draft.time + 1));
    if (write("localStorage", key, { text, borrowed, time })) unstored.delete(key);
    else unstored.set(key, { text, borrowed, time });
  }

  // What this tab last showed; for a new tab, what any tab did.
  function shown() {
    const found = [read("sessionStorage", SHOWN), read("localStorage", SHOWN)];
    return found.find((each) => typeof each?.text === "string");
  }

  function remember(state) {
    for (const storage of ["sessionStorage", "localStorage"]) write(storage, SHOWN, state);
  }

  // The older format: one record, with the text in the box and the one that it replaced.
  const single = read("localStorage", SINGLE);
  if (typeof single?.draft === "string") {
    const { draft: text, edited, own } = single;
    if (own) save(String(own), false);
    if (edited) save(text, Boolean(own));
    remember({ text, edited, borrowed: Boolean(own) });
    if (!unstored.size) write("localStorage", SINGLE, null);
  }

  return { all, holding, save, remove, shown, remember, lasting: () => !unstored.size };
})();
