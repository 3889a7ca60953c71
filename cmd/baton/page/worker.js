// Runs the program once. The tool puts Go's wasm_exec.js and the file system in front of this script.

const keptOutput = 200_000; // characters, of a model that prints without end

const inbox = [];
let waiting; // takes the next message to the program

// See cli/page_js.go.
globalThis.batonPage1 = {
  send: (kind, text) => postMessage({ kind, text }),
  receive(deliver) {
    if (inbox.length > 0) deliver(inbox.shift());
    else waiting = deliver;
  },
};

function stream() {
  const decoder = new TextDecoder();
  let text = "";
  return {
    write(bytes) {
      text += decoder.decode(bytes, { stream: true });
      if (text.length > 2 * keptOutput) text = "…" + text.slice(-keptOutput);
    },
    text: () => text,
  };
}

async function start({ module, args, files }) {
  const stdout = stream(), stderr = stream();
  const disk = installFileSystem({ files, cwd: "/work", devices: { "/dev/stdout": stdout.write, "/dev/stderr": stderr.write } });
  const go = new Go();
  go.argv = ["model", ...args];
  go.env = { GOTRACEBACK: "none" }; // a crash would list every process
  go.exit = (status) => postMessage({ kind: "exit", status, stdout: stdout.text(), stderr: stderr.text(), written: disk.written() });
  try {
    await go.run(await WebAssembly.instantiate(module, go.importObject));
  } catch (error) {
    reportError(error);
  }
}

onmessage = ({ data }) => {
  if (typeof data !== "string") return start(data);
  const deliver = waiting;
  waiting = undefined;
  if (deliver) deliver(data);
  else inbox.push(data);
};
