// Loads PyScript, and starts the first worker without waiting for the page's own Python.
import { PyWorker } from "./runtime/pyscript/core.js";

const { pitcalc } = window;
const newChannel = () => new BroadcastChannel(`pitcalc-${Math.random().toString(36).slice(2)}`);
const loader = (lane, channel) => `${pitcalc.root}runtime/loader.mjs?lane=${lane}&channel=${channel.name}`;

pitcalc.fromSnapshot = {};

// Returns a handle at once. `news` is the loader's last report, and `changed` is called after each.
pitcalc.startWorker = (lane, useSnapshot) => {
  const channel = newChannel();
  const interpreter = loader(lane, channel) + (useSnapshot && navigator.serviceWorker?.controller ? "&snapshot" : "");
  const handle = { news: "{}", changed: () => {} };
  const tell = (news) => {
    if ("failed" in JSON.parse(handle.news)) return;
    handle.news = news;
    handle.changed();
  };
  channel.onmessage = ({ data }) => (JSON.parse(data).fromSnapshot ? (pitcalc.fromSnapshot[lane] = true) : tell(data));
  // PyScript hands over a worker only once it is ready. Until then it is asked to close itself.
  handle.stop = () => {
    channel.postMessage("stop");
    channel.close();
    handle.ready.then((worker) => worker.terminate(), () => {});
  };
  handle.ready = PyWorker(`${pitcalc.root}runtime/worker.py`, {
    version: interpreter,
    async: true,
    config: { interpreter, sync_main_only: true },
  });
  handle.ready.catch((error) => tell(JSON.stringify({ failed: String(error) })));
  return handle;
};

pitcalc.firstWorker = pitcalc.startWorker("numbers", true);
// The plots wait their turn where they would take the network or the only core from the numbers, or are on show already.
const sideBySide = Boolean(navigator.serviceWorker?.controller) && navigator.hardwareConcurrency > 1;
pitcalc.plotWorker = sideBySide && !document.documentElement.hasAttribute("data-kept") && pitcalc.startWorker("plots", true);

// Resolves when this device has a snapshot, or has failed to make one. Without it a start is only slower.
let making;
pitcalc.makeSnapshot = () =>
  (making ??= new Promise((resolve) => {
    // A phone may end a tab that takes too much memory, and then load it again. That tab does not try twice.
    const mark = `${pitcalc.prefix}making-snapshot`;
    if (pitcalc.fromSnapshot.numbers || !navigator.serviceWorker.controller || sessionStorage[mark]) return resolve();
    const channel = newChannel();
    const worker = new Worker(loader("snapshot", channel), { type: "module" });
    const finish = () => (resolve(), worker.terminate(), channel.close(), sessionStorage.removeItem(mark));
    channel.onmessage = ({ data }) => "progress" in JSON.parse(data) || finish();
    worker.onerror = finish;
    addEventListener("pagehide", finish);
    setTimeout(finish, 120000);
    sessionStorage[mark] = "yes";
  }).catch(() => {}));
