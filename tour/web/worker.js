// Runs one Go program, be it the compiler, the linker or the student's, and ends.
import { installFileSystem } from "go:memfs";
import "go:wasm_exec";

// A loop that prints must not flood the page. After the first writes, only the last are kept.
const HEAD_WRITES = 5000, HEAD_BYTES = 500_000, TAIL_WRITES = 50, TAIL_BYTES = 2000;

onmessage = async ({ data: { module, args, env, files } }) => {
  let writes = 0, bytesSent = 0, skipped = false;
  const tail = [];
  const stream = (kind) => {
    const decoder = new TextDecoder();
    return (bytes) => {
      if (++writes <= HEAD_WRITES && bytesSent < HEAD_BYTES) {
        const part = bytes.subarray(0, HEAD_BYTES - bytesSent);
        bytesSent += part.length;
        postMessage({ kind, text: decoder.decode(part, { stream: true }) });
        if (part.length === bytes.length) return;
        bytes = bytes.subarray(part.length);
      }
      if ((tail.push({ kind, bytes: bytes.slice(-TAIL_BYTES) }) > TAIL_WRITES && tail.shift()) || bytes.length > TAIL_BYTES) {
        if (!skipped) postMessage({ kind: "notice", text: "\n… There is too much output to show it all …\n" });
        skipped = true;
      }
    };
  };
  const disk = installFileSystem({ files, cwd: "/lesson", devices: { "/dev/stdout": stream("stdout"), "/dev/stderr": stream("stderr") } });

  const finish = (result) => {
    for (const { kind, bytes } of tail.splice(0)) postMessage({ kind, text: new TextDecoder().decode(bytes) });
    postMessage({ ...result, written: disk.written() });
  };
  const crash = (error) => finish({
    status: 2,
    crash: /stack|recursion/i.test(error.message) ? "The calls are nested too deeply. Does a function call itself without end?" : String(error),
  });
  onerror = (message, _file, _line, _column, error) => (crash(error ?? new Error(message)), true);

  const go = Object.assign(new Go(), { argv: args, env, exit: (status) => finish({ status }) });
  // Go cannot know that no event will come. Event 0 tells it, and it reports the deadlock.
  setInterval(() => {
    if (go._inst && !go.exited && go._scheduledTimeouts.size === 0) {
      go._pendingEvent = { id: 0 };
      go._resume();
    }
  }, 200);
  try {
    await go.run(await WebAssembly.instantiate(module, go.importObject));
  } catch (error) {
    crash(error);
  }
};
