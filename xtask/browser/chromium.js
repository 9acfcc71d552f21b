// Headless Chromium, which can reach nothing but this machine.

import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";

export async function launch() {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const args = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  return chromium.launch({ executablePath, args });
}

/** Waits until `look` gives what `isRight` accepts. */
export async function until(what, look, isRight = Boolean) {
  let seen;
  for (let tries = 0; tries < 600; tries++) {
    seen = await look();
    if (isRight(seen)) {
      console.log(`ok: ${what}`);
      return seen;
    }
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  throw new Error(`not so after a minute: ${what}. The last look gave ${JSON.stringify(seen)}`);
}

/** The middle and the colour of the first place within an element at which some text is shown. */
export function find(element, text) {
  return element.evaluate((element, text) => {
    const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const node = walker.currentNode;
      const start = node.data.replaceAll("\u00a0", " ").indexOf(text);
      if (start >= 0) {
        const range = document.createRange();
        range.setStart(node, start);
        range.setEnd(node, start + text.length);
        const { x, y, width, height } = range.getBoundingClientRect();
        return { x: x + width / 2, y: y + height / 2, color: getComputedStyle(node.parentElement).color };
      }
    }
  }, text);
}

/** How many colours some texts have between them. */
export async function countColors(element, texts) {
  const colors = new Set();
  for (const text of texts) {
    colors.add((await find(element, text))?.color);
  }
  colors.delete(undefined);
  return colors.size;
}
