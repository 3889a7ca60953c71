// A file system in memory, with the part of Node's API that Go's package syscall calls under js/wasm.

const flags = { O_WRONLY: 1, O_RDWR: 2, O_CREAT: 64, O_EXCL: 128, O_TRUNC: 512, O_APPEND: 1024, O_DIRECTORY: 65536 };

function fail(code) {
  throw Object.assign(new Error(code), { code });
}

function resize(file, size) {
  if (size > file.data.length) {
    const larger = new Uint8Array(Math.max(size, 2 * file.data.length));
    larger.set(file.data);
    file.data = larger;
  }
  file.data.fill(0, size, file.size);
  file.size = size;
  file.written = true;
}

// installFileSystem sets the globals fs, process and path. Call it before the program starts.
// files has a Uint8Array for each path. devices has, for each path, a function that gets what is written there;
// standard output and error go to /dev/stdout and /dev/stderr.
// The result's written() returns the files that the program has made or changed, in the form of files.
export function installFileSystem({ files = {}, devices = {}, cwd = "/" }) {
  const nodes = new Map();
  let lastInode = 0;
  const add = (path, node) => nodes.set(path, { inode: ++lastInode, size: 0, ...node }).get(path);

  const resolve = (path) => {
    const parts = [];
    for (const part of (path.startsWith("/") ? path : `${cwd}/${path}`).split("/")) {
      if (part === "..") parts.pop();
      else if (part && part !== ".") parts.push(part);
    }
    return "/" + parts.join("/");
  };
  const parent = (path) => resolve(path + "/..");
  const find = (path) => nodes.get(resolve(path)) ?? fail("ENOENT");
  const findFolder = (path) => (find(path).folder ? resolve(path) : fail("ENOTDIR"));
  const below = (path) => [...nodes.keys()].filter((other) => other !== path && other.startsWith(path.replace(/\/?$/, "/")));
  const create = (path, node) => {
    findFolder(parent(path));
    return nodes.has(resolve(path)) ? fail("EEXIST") : add(resolve(path), node);
  };
  const addFolders = (path) => {
    for (; !nodes.has(path); path = parent(path)) add(path, { folder: true });
  };

  addFolders(cwd);
  addFolders("/tmp");
  for (const [path, data] of Object.entries(files)) {
    addFolders(parent(path));
    add(resolve(path), { data, size: data.length });
  }
  for (const [path, device] of Object.entries({ "/dev/null"() {}, "/dev/stdout"() {}, "/dev/stderr"() {}, ...devices })) {
    addFolders(parent(path));
    add(path, { device });
  }

  const descriptors = new Map(["/dev/null", "/dev/stdout", "/dev/stderr"].map((path, fd) => [fd, { node: find(path) }]));
  let lastDescriptor = 2;
  const opened = (fd) => descriptors.get(fd) ?? fail("EBADF");

  const stat = ({ inode, size, folder, device }) => ({
    dev: 1, ino: inode, nlink: 1, uid: 0, gid: 0, rdev: 0, size, blksize: 4096, blocks: Math.ceil(size / 512),
    mode: folder ? 0o040777 : device ? 0o010666 : 0o100666, // a device is a pipe, so that nobody takes it for a terminal
    atimeMs: 0, mtimeMs: 0, ctimeMs: 0, isDirectory: () => !!folder,
  });

  const calls = {
    open(path, how) {
      const isNew = how & flags.O_CREAT && (how & flags.O_EXCL || !nodes.has(resolve(path)));
      const node = isNew ? create(path, { data: new Uint8Array(), written: true }) : find(path);
      if (node.folder && how & (flags.O_WRONLY | flags.O_RDWR)) fail("EISDIR");
      if (!node.folder && how & flags.O_DIRECTORY) fail("ENOTDIR");
      if (node.data && how & flags.O_TRUNC) resize(node, 0);
      descriptors.set(++lastDescriptor, { node, position: 0, appends: how & flags.O_APPEND });
      return lastDescriptor;
    },
    close: (fd) => void (opened(fd) && descriptors.delete(fd)),
    read(fd, buffer, offset, length, position) {
      const handle = opened(fd), { node } = handle;
      if (!node.data) return node.folder ? fail("EISDIR") : 0;
      const from = position ?? handle.position;
      const bytes = node.data.subarray(from, Math.min(from + length, node.size));
      buffer.set(bytes, offset);
      if (position === null) handle.position += bytes.length;
      return bytes.length;
    },
    write(fd, buffer, offset, length, position) {
      const handle = opened(fd), { node } = handle, bytes = buffer.subarray(offset, offset + length);
      if (node.device) {
        node.device(bytes.slice()); // the buffer may be the program's whole memory
        return length;
      }
      if (node.folder) fail("EISDIR");
      const from = handle.appends ? node.size : position ?? handle.position;
      resize(node, Math.max(node.size, from + length));
      node.data.set(bytes, from);
      if (position === null) handle.position = from + length;
      return length;
    },
    stat: (path) => stat(find(path)),
    lstat: (path) => stat(find(path)),
    fstat: (fd) => stat(opened(fd).node),
    truncate: (path, size) => (find(path).data ? resize(find(path), size) : fail("EINVAL")),
    ftruncate: (fd, size) => (opened(fd).node.data ? resize(opened(fd).node, size) : fail("EINVAL")),
    mkdir: (path) => void create(path, { folder: true }),
    readdir(path) {
      const folder = findFolder(path);
      return below(folder).filter((other) => parent(other) === folder).map((other) => other.split("/").pop());
    },
    rename(from, to) {
      [from, to] = [resolve(from), resolve(to)];
      if (!find(from).folder && nodes.get(to)?.folder) fail("EISDIR");
      findFolder(parent(to));
      for (const path of [from, ...below(from)]) {
        const node = nodes.get(path);
        nodes.delete(path);
        nodes.set(to + path.slice(from.length), node);
      }
    },
    unlink: (path) => void (find(path).folder ? fail("EISDIR") : nodes.delete(resolve(path))),
    rmdir: (path) => void (below(findFolder(path)).length ? fail("ENOTEMPTY") : nodes.delete(resolve(path))),
    readlink: (path) => find(path) && fail("EINVAL"),
  };
  for (const name of ["chmod", "fchmod", "chown", "fchown", "lchown", "utimes", "fsync"]) calls[name] = () => {};
  for (const name of ["link", "symlink"]) calls[name] = () => fail("ENOSYS");

  // The runtime prints a panic through writeSync.
  globalThis.fs = { constants: flags, writeSync: (fd, bytes) => calls.write(fd, bytes, 0, bytes.length, null) };
  for (const [name, call] of Object.entries(calls)) {
    // Answering at once spares the program a turn of the event loop for each call.
    globalThis.fs[name] = (...args) => {
      const answer = args.pop();
      let result;
      try {
        result = call(...args);
      } catch (error) {
        // Go knows an error by its code, and the only one without is a refused allocation.
        return answer(typeof error.code === "string" ? error : { code: "ENOSPC" });
      }
      answer(null, result);
    };
  }
  globalThis.path = { resolve };
  globalThis.process = {
    pid: 1, ppid: 0, getuid: () => 0, getgid: () => 0, geteuid: () => 0, getegid: () => 0, getgroups: () => [], umask: () => 0,
    cwd: () => cwd,
    chdir: (path) => void (cwd = findFolder(path)),
  };

  return {
    written: () => Object.fromEntries([...nodes].filter(([, node]) => node.written).map(([path, { data, size }]) => [path, data.subarray(0, size)])),
  };
}
