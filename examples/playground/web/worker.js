// The server runs here, so that a long check does not hold up typing.

import load, { Server } from "../target/bindings/playground.js";
import wasm from "../target/bindings/playground_bg.wasm";

const server = load({ module_or_path: wasm }).then(() => Server.start());

onmessage = async (event) => {
  for (const message of (await server).handle(event.data)) {
    postMessage(message);
  }
};

// Passes the failure on to the page's `worker.onerror`.
onunhandledrejection = (event) => {
  throw event.reason;
};
