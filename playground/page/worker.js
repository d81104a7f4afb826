// Runs mdq away from the page's thread. The first message is the compiled module, and each later one is a call.
importScripts("wasm_exec.js");

onmessage = async ({ data: module }) => {
  try {
    const go = new Go();
    const instance = await WebAssembly.instantiate(module, go.importObject);
    go.run(instance); // returns once main has set the global mdq, and waits
    onmessage = ({ data: { name, args } }) => {
      const answer = JSON.parse(mdq[name](...args));
      postMessage({ answer, memoryBytes: instance.exports.mem.buffer.byteLength });
    };
    postMessage({});
  } catch (error) {
    reportError(error); // a rejected promise would not reach the page
  }
};
