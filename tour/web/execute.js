// execute runs a Go program in a worker of its own, which signal ends whatever the program is doing.
// print gets the kind of each piece of output, and its text. The result has the exit status and the files written.
export function execute({ module, args, env = {}, files = {} }, signal, print) {
  signal.throwIfAborted();
  const worker = new Worker("worker.js");
  let abort;
  return new Promise((resolve, reject) => {
    signal.addEventListener("abort", (abort = () => reject(signal.reason)));
    worker.onerror = (event) => reject(new Error(event.message ?? "Could not load worker.js. Check the connection, and try again."));
    worker.onmessage = ({ data }) => {
      if (signal.aborted) return;
      if (data.kind) return print(data.kind, data.text);
      if (data.crash) print("stderr", data.crash + "\n");
      resolve(data);
    };
    worker.postMessage({ module, args, env, files });
  }).finally(() => {
    signal.removeEventListener("abort", abort);
    worker.onmessage = null;
    worker.terminate();
  });
}
