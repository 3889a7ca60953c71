// Loads all that the page will ever need.

import { element } from "./dom.js";

async function request(url, options) {
  const response = await fetch(url, options);
  if (!response.ok) throw new Error(`The server answered ${response.status} for ${url}.`);
  return response;
}

async function download({ url, size }, onBytes) {
  const counter = new TransformStream({
    transform(chunk, next) {
      onBytes(chunk.length);
      next.enqueue(chunk);
    },
  });
  const blob = await new Response((await request(url)).body.pipeThrough(counter)).blob();
  const [first, second] = new Uint8Array(await blob.slice(0, 2).arrayBuffer());
  // Some hosts have the browser unpack a .gz file.
  const packed = blob.size === size && first === 0x1f && second === 0x8b;
  const stream = packed ? blob.stream().pipeThrough(new DecompressionStream("gzip")) : blob.stream();
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

// loadSite returns the compiled program, the address of the workers' script, and the included files by path.
export async function loadSite(onProgress) {
  const index = await (await request("site.json", { cache: "no-cache" })).json();
  const parts = [index.program, index.worker, ...Object.values(index.files)];
  const total = parts.reduce((sum, part) => sum + part.size, 0);
  let done = 0;
  const [program, worker, ...contents] = await Promise.all(parts.map((part) => download(part, (n) => onProgress((done += n), total))));

  // From here on the browser refuses any request, also one by the model: a worker made from a blob inherits the policy.
  document.head.append(element("meta", { httpEquiv: "Content-Security-Policy", content: "connect-src 'none'" }));
  return {
    module: await WebAssembly.compile(program),
    workerURL: URL.createObjectURL(new Blob([worker], { type: "text/javascript" })),
    included: new Map(Object.keys(index.files).map((path, i) => [path, contents[i]])),
  };
}
