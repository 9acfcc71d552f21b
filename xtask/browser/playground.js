// Edits the tutorial's language on the static page. Arguments: the site, and a folder for screenshots.

import assert from "node:assert";
import { readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { brotliCompressSync, gzipSync } from "node:zlib";

import { countColors, find, launch, until } from "./chromium.js";

const [site, screenshots] = process.argv.slice(2);
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm" };
const LOADS = 11;

const files = new Map(readdirSync(site).map((name) => [name, readFileSync(join(site, name))]));
const server = createServer((request, response) => {
  const name = request.url.slice(1);
  response.writeHead(files.has(name) ? 200 : 404, { "Content-Type": TYPES[extname(name)] ?? "text/plain" });
  response.end(files.get(name));
});
await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
const address = `http://127.0.0.1:${server.address().port}/index.html`;

const browser = await launch();
try {
  await edit();
  await measure();
} finally {
  await browser.close();
  server.close();
}

async function edit() {
  const page = await browser.newPage({ viewport: { width: 1000, height: 520 } });
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  await page.goto(address);
  const [main, geometry] = [page.locator("#main .cm-content"), page.locator("#geometry .cm-content")];
  const underlined = () => page.locator(".cm-lintRange-error").allInnerTexts();
  const shoot = (name) => page.screenshot({ path: join(screenshots, `page-${name}.png`) });
  const click = async (element, text) => {
    const { x, y } = await find(element, text);
    await page.mouse.click(x, y);
  };

  await until("an error", underlined, (texts) => texts.join() === "aera");
  await until("colours", () => countColors(main, ["import", '"geometry.tiny"', "3", "side"]), (count) => count === 4);
  await page.locator(".cm-lintRange-error").hover();
  await until("its message", () => page.getByText("cannot find `aera`").isVisible());
  await shoot("error");

  await click(main, "aera");
  await page.keyboard.press("End");
  await page.keyboard.press("Shift+Home");
  await page.keyboard.type("geometry.flat.a", { delay: 30 });
  await until("a completion", () => page.locator(".cm-completionLabel").allInnerTexts(), (all) => all.join() === "area");
  await shoot("completion");
  await page.locator(".cm-completionLabel").click();
  await page.keyboard.type("(1, 2);");
  await until("no error", underlined, (texts) => texts.length === 0);

  await click(main, "area");
  await page.keyboard.press("F12");
  const line = page.locator("#geometry .cm-activeLine");
  await until("a definition", () => line.innerText(), (text) => text.includes("fn area"));

  await click(main, "area");
  await page.keyboard.press("F2");
  await page.keyboard.insertText("surface");
  await page.keyboard.press("Enter");
  await until("a rename of the uses", () => main.innerText(), (text) => text.split("flat.surface(").length === 3);
  await until("a rename in the other file", () => geometry.innerText(), (text) => text.includes("fn surface("));
  await shoot("rename");

  await click(geometry, "rectangle");
  await page.keyboard.insertText("<b>bold</b>");
  await click(main, "surface");
  await page.mouse.move((await find(main, "surface")).x + 1, (await find(main, "surface")).y, { steps: 3 });
  const hover = page.locator(".cm-lsp-hover-tooltip");
  await until("a comment that stays text", () => hover.allInnerTexts(), (texts) => texts.join().includes("<b>bold</b>"));

  // A browser gives wasm far less stack than a process has.
  for (const opening of ["(", "f(", "{", "mod m {"]) {
    await click(main, "fn");
    await page.keyboard.press("Control+A");
    await main.evaluate(paste, `fn f() {\n${`${opening}\n`.repeat(5000)}`);
    await page.keyboard.press("Control+Shift+M");
    await until(`a refusal of too many \`${opening}\``, () => page.getByText("nested").first().isVisible());
    await page.reload();
    await until("a fresh page", underlined, (texts) => texts.length === 1);
  }
  assert.deepEqual(errors, []);
  await page.close();
}

/** Chromium takes most of a minute to type as much. */
function paste(element, text) {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  element.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
}

async function measure() {
  for (const [name, bytes] of files) {
    const sizes = [bytes, gzipSync(bytes, { level: 9 }), brotliCompressSync(bytes)];
    const [plain, gzip, brotli] = sizes.map((each) => Math.round(each.length / 1000));
    console.log(`${name}: ${plain} kB, ${gzip} kB with gzip, ${brotli} kB with Brotli`);
  }
  const times = [];
  for (let load = 0; load < LOADS; load++) {
    // Each page has a profile of its own, and so no cache.
    const page = await browser.newPage();
    await page.goto(address, { waitUntil: "commit" });
    const time = await page.waitForFunction(() => document.querySelector(".cm-lintRange-error") && performance.now());
    times.push(Math.round(await time.jsonValue()));
    await page.close();
  }
  times.sort((a, b) => a - b);
  console.log(`from navigation to the first diagnostics: ${times[(LOADS - 1) / 2]} ms, the median of ${times}`);
}
