// The browser's side of `editor::library::StoreCall`. Nets are texts by key in IndexedDB.
// That cannot be written to the end by a page that is closing, so leftovers go to localStorage while they fit.

const PREFIX = "petripilot.net.";
const PATIENCE_MS = 5000;

/** @type {Promise<IDBDatabase> | undefined} */
let opening;
/** @type {IDBDatabase | undefined} */
let database;
/** @type {BroadcastChannel | undefined} */
let otherTabs;
/** @type {(key: string, text: string | undefined) => void} */
let tell = () => {};
let isUnread = false;

/** Safari closes the connection of a page in the background, so it is opened again when it is needed. */
function open() {
  return (opening ??= new Promise((resolve, reject) => {
    const request = indexedDB.open("petripilot", 1);
    request.onupgradeneeded = () => ["nets", "leftovers"].forEach((name) => request.result.createObjectStore(name));
    request.onerror = () => reject(request.error);
    request.onsuccess = () => {
      database = request.result;
      database.onclose = database.onversionchange = close;
      resolve(database);
      if (isUnread) netStore.entries().then((pairs) => pairs.forEach(([key, text]) => tell(String(key), text)));
    };
    setTimeout(reject, PATIENCE_MS, new Error("IndexedDB does not answer"));
  }));
}

function close() {
  database?.close();
  opening = database = undefined;
}

/**
 * Settles once the transaction is written. `work` gives what to read then.
 * @template T
 * @param {string} name
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore, fail: (error: unknown) => void) => () => T} work
 * @returns {Promise<T>}
 */
async function transact(name, mode, work) {
  try {
    const transaction = (await open()).transaction(name, mode);
    return await new Promise((resolve, reject) => {
      const result = work(transaction.objectStore(name), reject);
      transaction.oncomplete = () => resolve(result());
      transaction.onabort = () => reject(transaction.error);
    });
  } catch (error) {
    if (!(error instanceof Error) || error.name !== "QuotaExceededError") close();
    throw error;
  }
}

/**
 * Whatever a damaged entry holds, as the text that Rust will see.
 * @param {unknown} value
 */
function textOf(value) {
  if (value === undefined) return undefined;
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(
    new TextEncoder().encode(typeof value === "string" ? value : JSON.stringify(value)),
  );
}

/** @param {string} name */
const readAll = (name) =>
  transact(name, "readonly", (store) => {
    const [keys, values] = [store.getAllKeys(), store.getAll()];
    return () => keys.result.map((key, index) => [String(key), textOf(values.result[index])]);
  });

/** @param {string} key */
const read = (key) =>
  transact("nets", "readonly", (store) => {
    const request = store.get(key);
    return () => textOf(request.result);
  });

/**
 * Changes a key in one step, if it holds what is expected.
 * @param {string} name
 * @param {string} key
 * @param {string | undefined} expected
 * @param {(store: IDBObjectStore) => void} change
 */
const changeIf = (name, key, expected, change) =>
  transact(name, "readwrite", (store, fail) => {
    const request = store.get(key);
    request.onsuccess = () => {
      try {
        if (request.result === expected || textOf(request.result) === expected) change(store);
      } catch (error) {
        fail(error);
      }
    };
    return () => {};
  });

/**
 * Gives undefined where the browser refuses.
 * @template T
 * @param {() => T} work
 */
function attempt(work) {
  try {
    return work();
  } catch {
    return undefined;
  }
}

const netStore = {
  /** As pairs of key and text. */
  entries() {
    isUnread = false;
    // Should the store open later, they are told then.
    return readAll("nets").catch(() => ((isUnread = true), []));
  },

  /** As pairs of name and text. */
  async leftovers() {
    const large = await readAll("leftovers").catch(() => []);
    const small = attempt(() => Object.entries(localStorage).filter(([name]) => name.startsWith(PREFIX))) ?? [];
    return [...small, ...large];
  },

  /** @param {typeof tell} listener */
  listen(listener) {
    tell = listener;
    otherTabs = attempt(() => new BroadcastChannel("petripilot"));
    otherTabs?.addEventListener("message", ({ data }) => read(data).then(tell.bind(null, data), () => {}));
  },

  /**
   * @param {string} key
   * @param {string | undefined} expected
   * @param {string} text
   */
  async swap(key, expected, text) {
    await changeIf("nets", key, expected, (store) => store.put(text, key));
    otherTabs?.postMessage(key);
    return read(key);
  },

  /** @param {string} key */
  async remove(key) {
    await transact("nets", "readwrite", (store) => (store.delete(key), () => {}));
    otherTabs?.postMessage(key);
    return read(key);
  },

  /**
   * Says whether it is sure to be kept.
   * @param {string} name
   * @param {string} text
   */
  leave(name, text) {
    if (attempt(() => (localStorage.setItem(name, text), true))) return true;
    // A write that needs no answer mostly arrives even so.
    attempt(() => {
      const transaction = database?.transaction("leftovers", "readwrite");
      transaction?.objectStore("leftovers").put(text, name);
      transaction?.commit();
    });
    return false;
  },

  /**
   * @param {string} name
   * @param {string} text
   */
  clear(name, text) {
    attempt(() => textOf(localStorage.getItem(name) ?? undefined) === text && localStorage.removeItem(name));
    changeIf("leftovers", name, text, (store) => store.delete(name)).catch(() => {});
  },

  /**
   * Whether the browser promises not to erase the store by itself.
   * @param {boolean} asking
   */
  isLasting: async (asking) => (await navigator.storage?.[asking ? "persist" : "persisted"]?.()) === true,
};

Object.assign(globalThis, { netStore });

// Opening takes a while, which the download hides. A read-only link stores nothing.
if (!location.hash.includes("&view&")) open().catch(close);
