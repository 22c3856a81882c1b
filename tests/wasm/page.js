// Usage: page.js DIRECTORY BROWSER SCENARIO... Uses the example page as a person would, and prints what it
// shows, with a form feed after each scenario. BROWSER is the path of Chromium or Firefox. It leaves screenshots,
// page-BROWSER-SCENARIO.png, in the current directory.
"use strict";
const fs = require("node:fs");
const http = require("node:http");
const os = require("node:os");
const path = require("node:path");
const { chromium, firefox } = require("../../downloads/playwright-core");

const [directory, executablePath, ...names] = process.argv.slice(2);
const isFirefox = path.basename(executablePath).startsWith("firefox");
const types = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm" };
let missingFile;
const server = http.createServer((request, response) => {
  const file = path.join(directory, path.basename(request.url));
  const isThere = fs.existsSync(file) && path.basename(file) !== missingFile;
  response.writeHead(isThere ? 200 : 404, { "content-type": types[path.extname(file)] ?? "text/plain", "cache-control": "no-store" });
  response.end(isThere ? fs.readFileSync(file) : "");
});
const files = fs.mkdtempSync(path.join(os.tmpdir(), "kmp-page-"));
let page;

const visit = () => page.goto(`http://127.0.0.1:${server.address().port}/index.html`);
const untilReady = () => page.locator("#choose:enabled").waitFor();
const untilIdle = () => page.waitForFunction(() => !document.querySelector("[aria-busy]"));

const screenshot = (name, fullPage) => page.screenshot({ path: `page-${path.basename(executablePath)}-${name}.png`, fullPage });

async function showAlerts() {
  for (const alert of await page.locator("[role=alert]:visible").allTextContents()) console.log("Alert:", alert);
}

// The marks are sorted, since the order of results with nearly equal scores may change.
async function show() {
  await untilIdle();
  const marks = [...new Set(await page.locator("#results mark").allTextContents())].sort();
  console.log(`${await page.textContent("#status")} | ${marks.join()}`.trim());
  await showAlerts();
}

async function showFilter() {
  await untilIdle();
  console.log(`${await page.textContent("#masked")} | ${await page.textContent("#caught")}`.trim());
  await showAlerts();
}

// Saves a file and chooses it. Without `content` the file does not exist, so the browser cannot read
// it. Playwright's own way to choose would refuse that, and would report a change where there is none.
// Firefox can be driven only in that way.
async function choose(name, content) {
  const file = path.join(files, name);
  if (content !== undefined) fs.writeFileSync(file, content);
  if (isFirefox) {
    await page.setInputFiles("#file", file);
  } else {
    const session = await page.context().newCDPSession(page);
    const { result } = await session.send("Runtime.evaluate", { expression: "document.getElementById('file')" });
    await session.send("DOM.setFileInputFiles", { objectId: result.objectId, files: [file] });
  }
  await untilReady();
}

async function type(text) {
  await page.fill("#typed", text);
  await untilIdle();
}

const scenarios = {
  async sample() {
    await show();
    await page.getByLabel("Whole words").check(); // An example makes its own choice.
    for (const example of await page.locator("#examples button").all()) {
      await example.click();
      await show();
    }
    await type("tea");
    console.log("First:", await page.locator("li").first().textContent());
  },

  async options() {
    for (const label of await page.locator("#options label").all()) {
      await label.click();
      const found = [];
      for (const typed of ["cofee", "coff", "coffee", "ffe", "coffee zebra"]) {
        await type(typed);
        if ((await page.locator("li").count()) > 0) found.push(typed);
      }
      console.log(`${(await label.textContent()).trim()}: ${found.join()}`);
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
    await page.evaluate(() => (element("blocked").value = "a\0b")); // Firefox takes no NUL from the keyboard.
    await page.dispatchEvent("#blocked", "input");
    await showFilter();
    await page.fill("#comment", "");
    await page.fill("#blocked", "");
    await showFilter();
  },

  async file() {
    await Promise.all([page.waitForEvent("filechooser"), page.click("#choose")]);
    await choose("<i>.txt", `Ein Café an der Straße
<script>window.hacked = 1</script> cafe <img src=x onerror="window.hacked = 1">

The cafeteria is closed today, ${"and so on ".repeat(30)}
`);
    await show();
    await page.locator("#typed").pressSequentially("cafe");
    await show();
    console.log(await page.textContent("li[value='2']"));
    console.log(await page.locator("#results :not(li, span, mark), i").count(), await page.evaluate("window.hacked"));
    await page.getByLabel("Whole words").check();
    await show();
    console.log((await page.textContent("#sql")).split("\n").pop());
    await choose("empty.txt", "");
    await show();
    await page.getByLabel("A question").check();
    await choose("long.txt", "a cafe\ntea\n".repeat(1500));
    await show();
    console.log(await page.locator("li").count(), await page.evaluate("document.activeElement.id"));
    console.log((await page.locator("li").allTextContents()).slice(0, 3).join());
    await type("Any tea?");
    await show();
    await page.click("#back");
    await untilReady();
    await show();
  },

  async refusals() {
    await choose("menu.txt", Buffer.from("café", "latin1"));
    await show();
    await page.fill("#typed", "strasse");
    await show();
    await choose("menu.txt", "Café, Lange Straße");
    await show();
    await choose("menu.pdf", "%PDF-1.4\n");
    await showAlerts();
    await choose("menu.png", Buffer.from("89504e470d0a1a0a0000000d", "hex"));
    await showAlerts();
    await choose("menu.utf16", Buffer.from("\ufeffCafé", "utf16le"));
    await show();
  },

  async unreadable() {
    await choose("gone.txt");
    await show();
  },

  // All three keys are typed before the first search can answer.
  async typing() {
    console.log(await page.evaluate(() => {
      const { postMessage } = Worker.prototype;
      window.searches = 0;
      Worker.prototype.postMessage = function (...message) {
        window.searches++;
        postMessage.apply(this, message);
      };
      for (const typed of ["k", "ke", "ket"]) Object.assign(element("typed"), { value: typed }).dispatchEvent(new Event("input"));
      return `Busy: ${element("results").getAttribute("aria-busy")}`;
    }));
    await show();
    console.log("Searches:", await page.evaluate("window.searches"));
  },

  async loading() {
    for (missingFile of ["sqlite3.wasm", "sqlite3.js", "worker.js", "search.js"]) {
      await visit();
      await page.locator("[role=alert]:visible").waitFor();
      await show();
    }
    missingFile = undefined;
  },

  async phone() {
    await page.setViewportSize({ width: 320, height: 640 });
    const sizesOfTargets = async () =>
      Promise.all((await page.locator(":is(a, button, label):visible").all()).map((target) => target.boundingBox()));
    const sizes = await sizesOfTargets();
    await page.click("#typed");
    await type("tea");
    const [, second, third] = await Promise.all((await page.locator("li").all()).map((hit) => hit.boundingBox()));
    console.log("Two hits are above a keyboard:", second.y + second.height < 320);
    console.log("Gap between hits:", Math.round(third.y - second.y - second.height));
    await screenshot("keyboard", false);
    await choose(`${"long".repeat(20)}.txt`, "w".repeat(200));
    await type("w".repeat(100));
    await page.fill("#comment", `sc${"a".repeat(100)}m ${"w".repeat(100)}`);
    await untilIdle();
    console.log("Too wide by:", await page.locator("html").evaluate((html) => html.scrollWidth - html.clientWidth));
    sizes.push(...(await sizesOfTargets()));
    console.log("Smallest target:", Math.min(...sizes.flatMap((size) => [size.width, size.height])));
  },
};

server.listen(0, "127.0.0.1", async () => {
  // The channel moz-firefox is an unpatched Firefox, driven through WebDriver BiDi. Playwright is pinned,
  // since 1.66 sends a command that Debian's Firefox lacks.
  const browser = await (isFirefox
    ? firefox.launch({ executablePath, channel: "moz-firefox" })
    : chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] }));
  try {
    page = await browser.newPage();
    for (const name of names) {
      await page.setViewportSize({ width: 1280, height: 800 });
      await visit();
      await untilReady();
      await scenarios[name]();
      await screenshot(name, true);
      console.log("\f");
    }
  } finally {
    await browser.close();
    server.close();
    fs.rmSync(files, { recursive: true });
  }
});
