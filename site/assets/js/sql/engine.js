// The page's handle on the SQLite worker.

export class Stopped extends Error {}

export class Engine {
  #bytes;
  #worker = null;
  #abandon = () => {};

  /** `bytes` is the database file, kept so that a stopped worker can be replaced without another download. */
  constructor(bytes) {
    this.#bytes = bytes;
  }

  /** Resolves to {columns, rows, more}, with integers as BigInts. */
  async query(sql, limit) {
    if (!this.#worker) {
      this.#worker = new Worker(new URL("worker.js", import.meta.url));
      await this.#ask({ action: "open", bytes: this.#bytes }).catch((error) => {
        this.stop();
        throw error;
      });
    }
    return this.#ask({ action: "query", sql, limit });
  }

  stop() {
    this.#worker?.terminate();
    this.#worker = null;
    this.#abandon(new Stopped());
  }

  #ask(message) {
    return new Promise((resolve, reject) => {
      const { port1, port2 } = new MessageChannel();
      this.#abandon = reject;
      this.#worker.onerror = () => reject(new Error("SQLite could not be started in this browser."));
      port1.onmessage = ({ data }) => (data.error ? reject(new Error(data.error)) : resolve(data));
      this.#worker.postMessage(message, [port2]);
    });
  }
}
