// Two editors, and one client that joins them to the server.

import { StreamLanguage } from "@codemirror/language";
import { simpleMode } from "@codemirror/legacy-modes/mode/simple-mode";
import { LSPClient, languageServerExtensions } from "@codemirror/lsp-client";
import { EditorView, basicSetup } from "codemirror";

import geometry from "./geometry.tiny";
import main from "./main.tiny";

const colors = StreamLanguage.define(
  simpleMode({
    start: [
      { regex: /\/\/.*/, token: "comment" },
      { regex: /"(?:[^"\\]|\\.)*"?/, token: "string" },
      { regex: /[0-9]+/, token: "number" },
      { regex: /(?:as|fn|import|let|mod)\b/, token: "keyword" },
      { regex: /\w+/, token: "variableName" },
    ],
    languageData: { commentTokens: { line: "//" } },
  }),
);

const worker = new Worker("worker.js", { type: "module" });
worker.onerror = (event) => {
  document.getElementById("failure").textContent = `The server has stopped: ${event.message}`;
};

const client = new LSPClient({ rootUri: "file:///", extensions: languageServerExtensions(), timeout: 60_000 });
client.connect({
  send: (message) => worker.postMessage(message),
  subscribe: (handler) => (worker.onmessage = (event) => handler(event.data)),
  unsubscribe: () => (worker.onmessage = null),
});

function edit(name, text) {
  const extensions = [basicSetup, colors, client.plugin(`file:///${name}.tiny`, "tiny")];
  new EditorView({ doc: text, extensions, parent: document.getElementById(name) });
}

edit("geometry", geometry);
edit("main", main);
