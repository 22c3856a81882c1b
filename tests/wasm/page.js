// Usage: page.js DIRECTORY CHROMIUM SCENARIO. Uses the example page as a person would, and prints what it
// shows. It leaves a screenshot, page-SCENARIO.png, in the current directory.
"use strict";
const fs = require("node:fs");
const http = require("node:http");
const os = require("node:os");
const path = require("node:path");
const { chromium } = require("../../downloads/playwright-core");

const [directory, executablePath, scenario] = process.argv.slice(2);
const types = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm" };
const server = http.createServer((request, response) => {
  const file = path.join(directory, path.basename(request.url));
  const isThere = fs.existsSync(file);
  response.writeHead(isThere ? 200 : 404, { "content-type": types[path.extname(file)] ?? "text/plain" });
  response.end(isThere ? fs.readFileSync(file) : "");
});
const files = fs.mkdtempSync(path.join(os.tmpdir(), "kmp-page-"));
let page;

const visit = () => page.goto(`http://127.0.0.1:${server.address().port}/index.html`);
const untilReady = () => page.locator("#choose:enabled").waitFor();

async function showAlerts() {
  for (const alert of await page.locator("[role=alert]:visible").allTextContents()) console.log("Alert:", alert);
}

// The marks are sorted, since the order of results with nearly equal scores may change.
async function show() {
  const marks = [...new Set(await page.locator("#results mark").allTextContents())].sort();
  console.log(`${await page.textContent("#status")} | ${marks.join()}`.trim());
  await showAlerts();
}

async function showFilter() {
  console.log(`${await page.textContent("#masked")} | ${await page.textContent("#caught")}`.trim());
  await showAlerts();
}

// Saves a file and chooses it. Without `content` the file does not exist, so the browser cannot read
// it. Playwright's own way to choose would refuse that, and would report a change where there is none.
async function choose(name, content) {
  const file = path.join(files, name);
  if (content !== undefined) fs.writeFileSync(file, content);
  const session = await page.context().newCDPSession(page);
  const { result } = await session.send("Runtime.evaluate", { expression: "document.getElementById('file')" });
  await session.send("DOM.setFileInputFiles", { objectId: result.objectId, files: [file] });
  await untilReady();
}

const scenarios = {
  async sample() {
    await show();
    await page.getByLabel("Whole words").check(); // An example chooses fuzzy again.
    for (const example of await page.locator("#examples button").all()) {
      await example.click();
      await show();
    }
    await page.fill("#typed", "tea");
    console.log("First:", await page.locator("li").first().textContent());
  },

  async options() {
    for (const label of await page.locator("#options label").all()) {
      await label.click();
      const found = [];
      for (const typed of ["cofee", "coff", "coffee", "ffe"]) {
        await page.fill("#typed", typed);
        if ((await page.locator("li").count()) > 0) found.push(typed);
      }
      console.log(`${(await label.textContent()).trim()}: ${found.join(" ")}`);
    }
  },

  async filter() {
    await showFilter();
    await page.fill("#comment", '<img src=x onerror="window.hacked = 1"> sp*m in Hell Creek');
    await showFilter();
    await page.fill("#blocked", "spam\n\n hell \n<img src=x");
    await page.fill("#allowed", "");
    await showFilter();
    console.log(await page.locator("img").count(), await page.evaluate("window.hacked"));
    await page.fill("#blocked", "a\0b");
    await showFilter();
    await page.fill("#comment", "");
    await page.fill("#blocked", "");
    await showFilter();
  },

  async file() {
    await Promise.all([page.waitForEvent("filechooser"), page.click("#choose")]);
    await page.fill("#typed", "");
    await choose("<i>.txt", `Ein Café an der Straße
<script>window.hacked = 1</script> cafe <img src=x onerror="window.hacked = 1">

The cafeteria is closed today, ${"and so on ".repeat(30)}
`);
    await page.locator("#typed").pressSequentially("cafe");
    await show();
    console.log(await page.textContent("li[value='2']"));
    console.log(await page.locator("#results :not(li, span, mark), i").count(), await page.evaluate("window.hacked"));
    await page.getByLabel("Whole words").check();
    await show();
    console.log((await page.textContent("#sql")).split("\n").pop());
    await choose("empty.txt", "");
    await show();
    await choose("long.txt", "cafe\ntea\n".repeat(1500));
    await show();
    console.log(await page.locator("li").count(), await page.evaluate("document.activeElement.id"));
    await page.click("#back");
    await show();
  },

  async refusals() {
    await choose("menu.txt", Buffer.from("café", "latin1"));
    await show();
    await page.fill("#typed", "strasse");
    await show();
    await choose("menu.txt", "Café, Lange Straße");
    await show();
    await choose("gone.txt");
    await show();
  },

  async loading() {
    for (const [name, answer] of [
      ["sqlite3.wasm", (route) => route.abort()],
      ["sqlite3.wasm", (route) => route.fulfill({ status: 404 })],
      ["sqlite3.js", (route) => route.abort()],
      ["search.js", (route) => route.abort()],
    ]) {
      await page.route(`**/${name}`, answer);
      await visit();
      await page.locator("[role=alert]:visible").waitFor();
      await show();
      await page.unrouteAll();
    }
  },

  async phone() {
    await page.setViewportSize({ width: 320, height: 640 });
    const sizesOfTargets = async () =>
      Promise.all((await page.locator(":is(a, button, label):visible").all()).map((target) => target.boundingBox()));
    const sizes = await sizesOfTargets();
    await choose(`${"long".repeat(20)}.txt`, "w".repeat(200));
    await page.fill("#typed", "w".repeat(100));
    await page.fill("#comment", `sc${"a".repeat(100)}m ${"w".repeat(100)}`);
    console.log("Width:", await page.evaluate("document.documentElement.scrollWidth"));
    sizes.push(...(await sizesOfTargets()));
    console.log("Smallest target:", Math.min(...sizes.flatMap((size) => [size.width, size.height])));
  },
};

server.listen(0, "127.0.0.1", async () => {
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  try {
    page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    await visit();
    await untilReady();
    await scenarios[scenario]();
    await page.screenshot({ path: `page-${scenario}.png`, fullPage: true });
  } finally {
    await browser.close();
    server.close();
    fs.rmSync(files, { recursive: true });
  }
});
