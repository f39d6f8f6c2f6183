// The page's side of the checker: one worker, started on first use and replaced when it hangs.
window.amopsChecker = (() => {
  const script = document.currentScript;
  const runtime = JSON.parse(script.dataset.runtime);
  const limits = {
    step: 20, // seconds, like the rest
    grace: 5, // for the worker to notice that a step's time is up
    afterVerdict: 7, // to add to a verdict
    dropped: 1, // to finish a request that is no longer wanted, which beats starting anew
    stall: 60, // for a download to advance by 1%
    startUp: 300,
  };
  const listeners = new Set();
  const wanted = new Set();
  let worker, ready, waiting, loading;
  let queue = Promise.resolve();

  // Why a request has no reply: "stopped", "hung", "crashed" or "unloaded".
  class Ended extends Error {
    constructor(cause, detail = "") {
      super(detail);
      this.cause = cause;
    }
  }

  function end(cause, detail) {
    worker?.terminate();
    worker = ready = undefined;
    announce(null);
    waiting?.reject(new Ended(cause, detail));
  }

  function announce(percent) {
    loading = percent !== null;
    for (const listener of listeners) listener(percent);
  }

  function send(message, seconds, early) {
    let timer;
    const late = message.start ? ["unloaded", "the download stalled"] : ["hung"];
    const watch = (time) => {
      clearTimeout(timer);
      timer = setTimeout(() => end(...late), 1000 * time);
    };
    const failure = message.start ? "unloaded" : "crashed";
    return new Promise((resolve, reject) => {
      waiting = { reject };
      worker.onerror = (event) => end(failure, event.message ?? "its script is missing");
      worker.onmessage = ({ data }) => {
        if (data.failure) end(failure, data.failure);
        else if (data.reply) resolve(JSON.parse(data.reply));
        else if (data.progress) {
          watch(data.progress < 100 ? limits.stall : limits.startUp);
          announce(data.progress);
        } else {
          watch(limits.afterVerdict);
          early?.(JSON.parse(data.early));
        }
      };
      watch(seconds);
      worker.postMessage(message);
    }).finally(() => clearTimeout(timer));
  }

  function start() {
    if (!ready) {
      worker = new Worker(new URL(`worker.mjs?v=${runtime.code}`, script.src), { type: "module" });
      announce(0);
      ready = send({ start: runtime }, limits.stall).then(() => announce(null));
      ready.catch(() => {}); // whoever asks next hears of it, or tries again
    }
    return ready;
  }

  // Requests take turns. Aborting `signal` drops one that waits, and ends one that runs. It ends
  // the loading too, unless another request waits for that or is made at once.
  function ask(request, signal, early) {
    return new Promise((resolve, reject) => {
      let running = false;
      const abort = () => {
        wanted.delete(abort);
        reject(new Ended("stopped"));
        if (running) setTimeout(() => running && end("stopped"), 1000 * limits.dropped);
        else setTimeout(() => loading && !wanted.size && end("stopped"));
      };
      if (signal.aborted) return abort();
      wanted.add(abort);
      signal.addEventListener("abort", abort);
      queue = queue
        .then(async () => {
          if (!signal.aborted) await start();
          if (signal.aborted) return;
          running = true;
          const tell = (reply) => signal.aborted || early?.(reply);
          resolve(await send(request, limits.step + limits.grace, tell));
        })
        .catch(reject)
        .finally(() => {
          running = false;
          wanted.delete(abort);
          signal.removeEventListener("abort", abort);
        });
    });
  }

  // Strings become text nodes, so nothing that a reader typed is ever parsed as HTML.
  function element(tag, className, ...children) {
    const made = Object.assign(document.createElement(tag), className ? { className } : {});
    made.append(...children);
    return made;
  }

  function button(label, action) {
    const made = Object.assign(element("button", "", label), { type: "button" });
    // The second click of a double click would land on the next step, or on another button.
    made.addEventListener("click", (event) => event.detail > 1 || action(event));
    return made;
  }

  function math(tex, display = false) {
    const box = element(display ? "div" : "span", "amops-math", element("code", "", tex));
    box.dataset.tex = tex;
    window.MathJax?.startup?.promise?.then(async () => {
      const typeset = await MathJax.tex2chtmlPromise(tex, { display });
      if (typeset.querySelector("mjx-merror")) return;
      box.replaceChildren(typeset);
      MathJax.startup.document.reset();
      MathJax.startup.document.updateDocument();
      if (typeset.firstChild.offsetWidth > box.parentElement?.clientWidth) box.tabIndex = 0;
    }).catch(() => {});
    return box;
  }

  const sentence = (parts) => element("p", "", ...parts.map((p, i) => (i % 2 ? math(p) : p)));

  // A display of the loading, which shows itself only in a box that is in use.
  function progress(inUse) {
    const bar = Object.assign(element("progress"), { max: 100 });
    const words = element("span");
    const label = Object.assign(element("label", "amops-progress", bar, words), { hidden: true });
    const size = `${Math.round(runtime?.bytes / 1e6)} MB`;
    listeners.add((percent) => {
      label.hidden = percent === null || !inUse();
      if (percent < 100) bar.value = percent;
      else bar.removeAttribute("value");
      words.textContent = percent < 100 ? `Loading the checker (${size})` : "Starting the checker";
    });
    return label;
  }

  // Returns a paragraph on how to get the checker, or nothing if this page can run it.
  function absence() {
    const code = (text) => element("code", "", text);
    const say = (...parts) => element("p", "amops-absent", ...parts);
    const other = [" Or install the package, and use ", code("amops check"), " or the notebooks."];
    if (!runtime) {
      const how = ["Install npm, go online, and run ", code("make book"), " again."];
      return say("This copy of the book was built without the checker. ", ...how, ...other);
    }
    if (location.protocol === "file:") {
      const how = ["Run ", code("amops serve"), " or ", code("make serve")];
      const where = " in the book's folder, and open the address that it prints.";
      return say("A browser won't run the checker from a file. ", ...how, where);
    }
    if (!window.Worker || !window.WebAssembly) {
      return say("The checker needs a browser with WebAssembly.", ...other);
    }
  }

  function explain({ cause, message }) {
    const reasons = {
      stopped: "You stopped it.",
      hung: `No answer within ${limits.step} s. Try a simpler form, or smaller steps.`,
      unloaded: `The checker did not load (${message}). Check your connection, and try again.`,
    };
    return reasons[cause] ?? `The checker failed on this (${message}). Try a simpler form.`;
  }

  return { limits, start, ask, element, button, math, sentence, progress, absence, explain };
})();
