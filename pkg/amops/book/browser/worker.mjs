// Runs stepcheck under Pyodide, off the page's thread. client.js starts it and ends it.

async function download(url, report) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url.split("/").pop()} is missing`);
  const counter = new TransformStream({
    transform(chunk, next) {
      report(chunk.length);
      next.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(counter)).arrayBuffer();
}

async function start({ folder, code, bytes }) {
  const at = (path) => new URL(path, import.meta.url).href;
  let loaded = 0;
  let shown = 0;
  const report = (more) => {
    const percent = Math.floor((100 * (loaded += more)) / bytes);
    if (percent > shown) postMessage({ progress: (shown = percent) });
  };
  const get = (name) => download(at(`${folder}/${name}`), report);
  const wasm = get("pyodide.asm.wasm");
  const stdlib = get("python_stdlib.zip");
  const files = Promise.all([get("libraries.zip"), get("z3.wasm"), download(at(code), report)]);

  // Pyodide would fetch these two itself, and tell nobody how far it had got.
  const held = { "pyodide.asm.wasm": wasm, "python_stdlib.zip": stdlib };
  const booted = (async () => {
    const { loadPyodide } = await import(at(`${folder}/pyodide.mjs`));
    await Promise.all([wasm, stdlib]);
    const ordinary = fetch;
    self.fetch = async (url, options) => {
      const body = held[String(url).split("/").pop()];
      const headers = { "Content-Type": "application/wasm" };
      return body ? new Response(await body, { headers }) : ordinary(url, options);
    };
    // With the command's hash seed, sympy takes the same steps here.
    return loadPyodide({ env: { PYTHONHASHSEED: "0", Z3_LIBRARY_PATH: "/lib" } });
  })();
  const [pyodide, contents] = await Promise.all([booted, files]);
  ["libraries.zip", "libz3.so", "amops.zip"].forEach((name, index) => {
    pyodide.FS.writeFile(`/lib/${name}`, new Uint8Array(contents[index]), { canOwn: true });
  });
  const respond = pyodide.runPython(`
    import gc, sys
    sys.path[:0] = ["/lib/amops.zip", "/lib/libraries.zip"]
    gc.disable()  # importing makes many objects, and no garbage
    from stepcheck.service import respond
    gc.freeze()
    gc.enable()
    respond
  `);
  // The libraries that only a whole document needs are fetched when the first one comes.
  return async (request, early) => {
    const reply = respond(request, early);
    if (reply !== "needs documents") return reply;
    const libraries = await download(at(`${folder}/documents.zip`), () => {});
    pyodide.FS.writeFile("/lib/documents.zip", new Uint8Array(libraries));
    pyodide.runPython('sys.path.append("/lib/documents.zip")');
    return respond(request, early);
  };
}

let respond;
onmessage = async ({ data }) => {
  try {
    if (data.start) {
      respond = await start(data.start);
      postMessage({ reply: "null" });
    } else {
      const reply = await respond(JSON.stringify(data), (early) => postMessage({ early }));
      postMessage({ reply });
    }
  } catch (error) {
    postMessage({ failure: String(error.message ?? error).trim().split("\n").pop() });
  }
};
