// The model's program, in web workers. cli/page_js.go has the other end, and explains the roles.

// Failure is a program that ended badly. Its message is all that the program wrote to standard error.
export class Failure extends Error {}

// start calls on[kind] for each message, and on.exit at the end.
function start(site, { args = [], files = site.included, ...request }, on) {
  const worker = new Worker(site.workerURL, { type: "module" });
  worker.onmessage = ({ data }) => on[data.kind](data.kind === "exit" ? data : data.text);
  worker.onerror = (event) => {
    event.preventDefault();
    on.exit({ status: 1, stderr: event.message || "The browser could not start the model." });
  };
  worker.postMessage({ module: site.module, args, files: Object.fromEntries(files) });
  worker.postMessage(JSON.stringify(request));
  return worker;
}

const failure = ({ status, stderr }) => new Failure(stderr.trim() || `The program ended early, with status ${status}.`);

// describe returns the model, with a method that gives its message for a bad value, or "".
export function describe(site) {
  return new Promise((resolve, reject) => {
    const asked = [];
    let ended = false; // then nothing is checked before a run
    const worker = start(site, { role: "form" }, {
      model: (text) => resolve({ ...JSON.parse(text), fault }),
      fault: (text) => asked.shift()(JSON.parse(text)),
      exit(end) {
        ended = true;
        for (const answer of asked.splice(0)) answer("");
        reject(failure(end));
      },
    });
    const fault = (name, value) => new Promise((answer) => {
      if (ended) return answer("");
      asked.push(answer);
      worker.postMessage(JSON.stringify({ name, value }));
    });
  });
}

// run returns what the command printed and wrote. The signal stops it.
export async function run(site, request, signal, onProgress) {
  const workers = [];
  try {
    return await new Promise((resolve, reject) => {
      signal.onabort = () => reject(signal.reason);
      const launch = (role, on) => {
        workers.push(start(site, { ...request, role }, { exit: (end) => reject(failure(end)), ...on }));
        return workers.at(-1);
      };
      const share = replicators((results) => launch("replicator", { results }), (results) => command.postMessage(results));
      const command = launch("command", {
        progress: (text) => onProgress(...JSON.parse(text)),
        assignments: (text) => share(JSON.parse(text)),
        exit: (end) => (end.status === 0 ? resolve(end) : reject(failure(end))),
      });
    });
  } finally {
    for (const worker of workers) {
      worker.onmessage = null;
      worker.terminate();
    }
  }
}

const batchTime = 50; // milliseconds: long beside a message, short for the progress bar

// replicators returns a function that shares assignments among workers, which it launches as they are needed.
// It delivers their results in the order of the assignments. Both stay text.
function replicators(launch, deliver) {
  const pending = [], batches = [], all = [];

  function feed(replicator) {
    if (replicator.batch || pending.length === 0) return;
    const texts = pending.splice(0, Math.min(replicator.size, Math.ceil(pending.length / all.length)));
    batches.push((replicator.batch = { sent: performance.now(), size: texts.length }));
    replicator.worker.postMessage(`[${texts.join()}]`);
  }

  function finish(replicator, results) {
    const { batch } = replicator;
    const quick = performance.now() - batch.sent < batchTime;
    Object.assign(replicator, { batch: null, size: quick ? 2 * batch.size : Math.ceil(batch.size / 2) });
    batch.results = results;
    while (batches[0]?.results) deliver(batches.shift().results);
    feed(replicator);
  }

  return ({ workers, texts }) => {
    pending.push(...texts);
    while (all.length < Math.min(workers, pending.length)) {
      const replicator = { size: 1, worker: launch((results) => finish(replicator, results)) };
      all.push(replicator);
    }
    all.forEach(feed);
  };
}
