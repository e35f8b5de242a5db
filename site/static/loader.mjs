// Starts Pyodide in a worker, in place of pyodide.mjs: it downloads everything at once, reports the bytes that
// have arrived, and starts from this device's memory snapshot if there is one. As a worker of its own, in the lane
// "snapshot", it makes that snapshot. The build puts PLAN above this line.
import { loadPyodide as load, version } from "./pyodide/pyodide.mjs";

export { version };

const options = new URL(import.meta.url).searchParams;
const packages = options.get("lane") === "plots" ? PLAN.wheels.plots : [];
const address = (name) => new URL(name, import.meta.url).href;
const channel = new BroadcastChannel(options.get("channel"));
const counted = ["pyodide/pyodide.asm.wasm", "pyodide/python_stdlib.zip", ...PLAN.wheels.start];
const total = counted.reduce((sum, name) => sum + PLAN.sizes[name], 0);
const report = (news) => channel.postMessage(JSON.stringify(news));
const plainFetch = globalThis.fetch;
let arrived = 0;
channel.onmessage = () => close();

async function count(response) {
  const reader = response.body.getReader();
  for (let chunk; !(chunk = await reader.read()).done; ) {
    const before = Math.floor((50 * arrived) / total);
    arrived += chunk.value.length;
    if (Math.floor((50 * arrived) / total) > before) report({ progress: arrived / total });
  }
}

// Pyodide only logs a failed download and then waits forever, so failures are reported from here.
globalThis.fetch = async (url, init) => {
  try {
    const response = await plainFetch(url, init);
    if (!response.ok) throw new Error(`${response.status} for ${url}`);
    if (!options.has("snapshot") && counted.some((name) => address(name) === String(url))) {
      count(response.clone()).catch((error) => report({ failed: String(error) }));
    }
    return response;
  } catch (error) {
    report({ failed: String(error) });
    throw error;
  }
};
const plainInstantiate = WebAssembly.instantiateStreaming;
// A host may give .wasm the wrong type, which streaming refuses.
const asWasm = async (pending) => {
  const response = await pending;
  const headers = { "Content-Type": "application/wasm" };
  return response.headers.get("Content-Type") === headers["Content-Type"] ? response : new Response(response.body, { headers });
};
WebAssembly.instantiateStreaming = (source, imports) =>
  plainInstantiate(asWasm(source), imports).catch((error) => {
    report({ failed: String(error), tooOld: error instanceof WebAssembly.CompileError });
    throw error;
  });

// A snapshot holds code and catalogs, so it is kept under the hash of them all.
const cacheName = `pitcalc:${new URL("..", import.meta.url).pathname}`;
const snapshots = address("../.snapshots/");
const storedSnapshot = async () => (await caches.match(snapshots + PLAN.id, { cacheName }))?.arrayBuffer();

const download = (names) => Promise.all(names.map(async (name) => (await fetch(address(name))).arrayBuffer()));

// Plain unpacking leaves each compiled module to load when it is imported; loadPackage would load them all.
function unpack(pyodide, archives) {
  for (const archive of archives) pyodide.unpackArchive(archive, "zip", { extractDir: pyodide._api.sitePackages });
  if (archives.length) pyodide._api.importlib.invalidate_caches();
}

// Everything starts now, side by side, while PyScript is still getting ready to call loadPyodide.
let snapshot = options.has("snapshot") ? storedSnapshot().catch(() => undefined) : undefined;
const emscripten = import("./pyodide/pyodide.asm.mjs");
const ownCode = download(PLAN.wheels.start);
let downloads = download(packages);

const settings = (given) => ({
  ...given,
  indexURL: address("pyodide/"),
  env: { ...PLAN.env },
  createPyodideModule: async (settings) => (await emscripten).default(settings),
  // PitCalc's own code is imported straight from its archives.
  async fsInit(FS) {
    const files = await ownCode;
    PLAN.env.PYTHONPATH.split(":").forEach((path, index) => FS.writeFile(path, new Uint8Array(files[index]), { canOwn: true }));
    FS.mkdirTree("/lib/catalogs");
    const catalogs = JSON.parse(new TextDecoder().decode(files.at(-1)));
    for (const [name, text] of Object.entries(catalogs)) FS.writeFile(`/lib/catalogs/${name}`, text);
  },
});

async function start(given) {
  try {
    if (await snapshot) {
      const pyodide = await load({ ...settings(given), _loadSnapshot: snapshot });
      report({ fromSnapshot: true });
      return Object.assign(pyodide, { fromSnapshot: true });
    }
  } catch (error) {
    console.warn("Starting without the snapshot:", error);
    await (await caches.open(cacheName)).delete(snapshots + PLAN.id); // It is made anew.
  }
  return load(settings(given));
}

export async function loadPyodide(given) {
  const [pyodide, archives] = await Promise.all([start(given), downloads]);
  unpack(pyodide, archives);
  // These buffers are tens of megabytes, and have been copied into Python.
  snapshot = downloads = undefined;
  delete pyodide._api.config._loadSnapshot;
  globalThis.pyodide = pyodide;
  globalThis.loadWheels = async (need) => unpack(pyodide, await download(PLAN.wheels[need]));
  return pyodide;
}

async function makeSnapshot() {
  const LARGEST_HEAP = 31457280; // Pyodide cannot restore more: its issue 6254.
  const cache = await caches.open(cacheName);
  if (await cache.match(snapshots + PLAN.id)) return;
  for (const request of await cache.keys()) if (request.url.startsWith(snapshots)) await cache.delete(request);
  const pyodide = await load(settings({ _makeSnapshot: true }));
  pyodide.runPython("import engine.warm");
  if (pyodide._module.HEAP8.length > LARGEST_HEAP) throw new Error("The heap is too large for a snapshot.");
  await cache.put(snapshots + PLAN.id, new Response(pyodide.makeMemorySnapshot()));
}

if (options.get("lane") === "snapshot") {
  makeSnapshot().then(() => report({ made: true }), (error) => report({ failed: String(error) }));
}
