// Edits the sample of a new language in code-server. Arguments: the sample, a folder in which the extension is
// installed, and one for screenshots.

import assert from "node:assert";
import { spawn } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { countColors, find, launch, until } from "./chromium.js";

const [sample, data, screenshots] = process.argv.slice(2);
const SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "editor.wordBasedSuggestions": "off",
  "files.autoSave": "afterDelay",
  "git.enabled": false,
  "security.workspace.trust.banner": "never",
  "security.workspace.trust.startupPrompt": "never",
  "workbench.colorTheme": "Light Modern",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};
mkdirSync(join(data, "User"), { recursive: true });
writeFileSync(join(data, "User/settings.json"), JSON.stringify(SETTINGS));

const flags = ["--auth=none", "--bind-addr=127.0.0.1:0", "--disable-telemetry", "--disable-update-check"];
const folders = [`--user-data-dir=${data}`, `--config=${join(data, "config.yaml")}`];
const server = spawn("code-server", [...flags, ...folders], {
  detached: true,
  env: { ...process.env, EXTENSIONS_GALLERY: "{}" },
});
let log = "";
server.stdout.on("data", (bytes) => (log += bytes));
server.stderr.on("data", (bytes) => (log += bytes));

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1000, height: 460 } });
const shoot = (name) => page.screenshot({ path: join(screenshots, `vscode-${name}.png`), animations: "disabled" });
try {
  const address = await until("code-server listens", () => log.match(/http:\/\/127\.0\.0\.1:\d+/)?.[0]);
  await page.goto(`${address}/?folder=${encodeURIComponent(sample)}`);
  await edit();
} catch (error) {
  await shoot("failure");
  throw error;
} finally {
  await browser.close();
  process.kill(-server.pid);
}

async function edit() {
  await page.locator(".explorer-item", { hasText: "main.calc" }).dblclick({ timeout: 120_000 });
  const lines = page.locator(".editor-instance .view-lines").first();
  const errors = () => page.locator(".squiggly-error").count();
  const click = async (text) => {
    const { x, y } = await find(lines, text);
    await page.mouse.click(x, y);
  };

  const tokens = ["use", "shapes.calc", "// The", "2.5", "main"];
  await until("the grammar's colours", () => countColors(lines, tokens), (count) => count === tokens.length);

  // Only the server tells a function from a variable.
  const nameColors = () => countColors(lines, ["main", "base"]);
  await page.waitForTimeout(5000);
  assert.equal(await nameColors(), 1, "the server has started in a folder that is not trusted");
  await page.locator(".statusbar-item", { hasText: "Restricted Mode" }).click();
  await page.getByRole("button", { name: /^Trust(,|$)/ }).first().click();
  await page.locator(".monaco-modal-editor-block .codicon-close").first().click();
  await until("the server's colours, once the folder is trusted", nameColors, (count) => count === 2);

  await click("2.5");
  await page.keyboard.press("Home");
  await page.keyboard.type("let _wall = aera(2, 3);\n", { delay: 50 });
  await until("an error", errors, (count) => count === 1);
  const { x, y } = await find(lines, "aera");
  await page.mouse.move(x, y, { steps: 5 });
  await until("its message", () => page.locator(".monaco-hover", { hasText: "cannot find `aera`" }).isVisible());
  await shoot("error");

  await page.mouse.dblclick(x, y);
  await page.keyboard.type("ar", { delay: 100 });
  await page.keyboard.press("Control+Space");
  await until("a completion", () => page.locator(".suggest-widget .focused", { hasText: "area" }).isVisible());
  await shoot("completion");
  await page.keyboard.press("Enter");
  await until("no error", errors, (count) => count === 0);

  await click("area");
  await page.keyboard.press("F2");
  await page.locator(".rename-input").fill("surface");
  await page.keyboard.press("Enter");
  const read = (name) => () => readFileSync(join(sample, name), "utf8");
  await until("a rename of the uses", read("main.calc"), (text) => text.split("surface(").length === 3);
  await until("a rename in the other file", read("shapes.calc"), (text) => text.includes("fn surface("));
  await shoot("rename");

  await click("2.5");
  await page.keyboard.press("Control+/");
  await until("a comment", read("main.calc"), (text) => text.includes("// return volume"));
}
