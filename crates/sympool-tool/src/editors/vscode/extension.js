// Starts the language's server. Its names come from package.json.

const fs = require("fs");
const path = require("path");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const manifest = require("./package.json");

const language = manifest.contributes.languages[0].id;
const section = `${language}-server`;

let client;
let output;
let lastRestart = Promise.resolve();

function serverProgram(settings) {
  const name = manifest.server.program;
  const bundled = path.join(__dirname, "server", process.platform === "win32" ? `${name}.exe` : name);
  return settings.get("path") || (fs.existsSync(bundled) ? bundled : name);
}

async function start() {
  // A folder's settings can name any program.
  if (!vscode.workspace.isTrusted) {
    return;
  }
  const settings = vscode.workspace.getConfiguration(section);
  const server = { command: serverProgram(settings), args: [...manifest.server.command, ...settings.get("flags")] };
  const options = { documentSelector: [{ language }], outputChannel: output };
  client = new LanguageClient(section, manifest.displayName, server, options);
  try {
    await client.start();
  } catch (error) {
    // A notification would make links of text in brackets, so the program is named only in the log.
    output.appendLine(`Cannot start ${server.command}: ${error}`);
    vscode.window.showErrorMessage(`The ${language} server did not start. Put it on the PATH, or set ${section}.path.`);
  }
}

async function stop() {
  if (client?.isRunning()) {
    await client.dispose();
  }
  client = undefined;
}

// One at a time, so that there are never two servers.
function restart() {
  lastRestart = lastRestart.then(stop).then(start, start);
  return lastRestart;
}

function restartIfAffected(change) {
  if (change.affectsConfiguration(`${section}.path`) || change.affectsConfiguration(`${section}.flags`)) {
    restart();
  }
}

exports.activate = function (context) {
  output = vscode.window.createOutputChannel(language);
  context.subscriptions.push(
    output,
    vscode.commands.registerCommand(`${section}.restart`, restart),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration(restartIfAffected),
  );
  return restart();
};

exports.deactivate = stop;
