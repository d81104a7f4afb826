// Calls mdq in a worker, and replaces the worker when a call does not end.

const timeLimitSeconds = 5;
// A call whose answer is no longer wanted gets this long, since a new worker takes time to start.
const patienceMilliseconds = 500;
// WebAssembly never gives memory back, so a worker that has grown this large is replaced.
const mostMemoryBytes = 256 << 20;

export class Engine {
  #module = WebAssembly.compileStreaming(fetch("mdq.wasm"));
  #worker = null;
  #waiting = new Map(); // the newest call of each function
  #running = null;

  // Resolves to the function's answer, or to null if a newer call of that function has come meanwhile.
  call(name, ...args) {
    return new Promise((resolve, reject) => {
      this.#waiting.get(name)?.resolve(null);
      this.#waiting.set(name, { name, args, resolve, reject });
      if (this.#running?.name === name) this.#running.resolve(null);
      if (!this.#running) this.#drain();
    });
  }

  async #drain() {
    for (const [name, call] of this.#waiting) {
      this.#waiting.delete(name);
      this.#running = call;
      try {
        call.resolve(await this.#perform(call));
      } catch (error) {
        this.#stop();
        call.reject(error);
      }
    }
    this.#running = null;
  }

  async #perform({ name, args }) {
    if (!this.#worker) {
      const module = await this.#module;
      this.#worker = new Worker("worker.js");
      await this.#exchange(module);
    }
    const deadline = performance.now() + timeLimitSeconds * 1000;
    let watch;
    const overdue = new Promise((_, reject) => {
      watch = setInterval(() => {
        if (performance.now() < deadline && !this.#waiting.has(name)) return;
        reject(new Error(`Stopped after ${timeLimitSeconds} seconds. The jq program may never end.`));
      }, patienceMilliseconds);
    });
    try {
      const { answer, memoryBytes } = await Promise.race([this.#exchange({ name, args }), overdue]);
      if (memoryBytes > mostMemoryBytes) this.#stop();
      return answer;
    } finally {
      clearInterval(watch);
    }
  }

  #exchange(message) {
    return new Promise((resolve, reject) => {
      this.#worker.onmessage = (event) => resolve(event.data);
      this.#worker.onerror = (event) => {
        event.preventDefault();
        const reason = event.message ? "It may have run out of memory." : "Is the playground's server still running?";
        reject(new Error(`mdq stopped. ${reason}`));
      };
      this.#worker.postMessage(message);
    });
  }

  #stop() {
    this.#worker?.terminate();
    this.#worker = null;
  }
}
