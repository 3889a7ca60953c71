// Downloads the tools once, and keeps them in IndexedDB, which unlike the Cache API also works over plain HTTP.
// If the browser refuses to store them, they are downloaded on each visit.

const result = (request) => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

const unpack = async (blob) => new Uint8Array(await new Response(blob.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer());

export class Downloads {
  #unpacked = new Map();
  #database;

  // current has the names of the site's files. What an earlier build left behind is removed.
  constructor(folder, current) {
    this.#database = (async () => {
      const request = indexedDB.open("baton-tour " + folder);
      request.onupgradeneeded = () => request.result.createObjectStore("files");
      const database = await result(request);
      const store = database.transaction("files", "readwrite").objectStore("files");
      for (const name of await result(store.getAllKeys())) if (!current.has(name)) store.delete(name);
      return database;
    })().catch(() => null);
  }

  async #store(mode, use) {
    try {
      return await result(use((await this.#database).transaction("files", mode).objectStore("files")));
    } catch {
      return undefined;
    }
  }

  // get returns the contents of each {file, size}. progress gets the bytes that have come, and the bytes in all.
  async get(wanted, signal, progress) {
    const missing = [];
    await Promise.all(wanted.filter(({ file }) => !this.#unpacked.has(file)).map(async (item) => {
      const kept = await this.#store("readonly", (store) => store.get(item.file));
      const bytes = kept && (await unpack(new Blob([kept])).catch(() => null));
      if (bytes) this.#unpacked.set(item.file, bytes);
      else missing.push(item);
    }));
    const total = missing.reduce((sum, { size }) => sum + size, 0);
    let done = 0;
    // A few at a time, so that a class does not overwhelm a small server.
    await Promise.all(Array.from({ length: 4 }, async () => {
      for (let item; (item = missing.shift()); ) await this.#download(item.file, signal, (count) => progress((done += count), total));
    })).finally(() => (missing.length = 0));
    return wanted.map(({ file }) => this.#unpacked.get(file));
  }

  async #download(file, signal, arrived) {
    let packed;
    try {
      const response = await fetch(file, { signal });
      if (!response.ok) throw new Error(`the server answers ${response.status}`);
      const chunks = [];
      for (let reader = response.body.getReader(), part; !(part = await reader.read()).done; ) {
        chunks.push(part.value);
        arrived(part.value.length);
      }
      packed = new Blob(chunks);
      this.#unpacked.set(file, await unpack(packed));
    } catch (error) {
      throw new Error(`Could not download ${file}: ${error.message}. Check the connection and try again, or reload the page. Your edits are kept.`);
    }
    const bytes = await packed.arrayBuffer();
    await this.#store("readwrite", (store) => store.put(bytes, file));
  }
}
