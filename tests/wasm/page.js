// Usage: page.js DIRECTORY CHROMIUM SCREENSHOT. Uses the example page as a person would, and prints what it shows.
"use strict";
const fs = require("node:fs");
const http = require("node:http");
const path = require("node:path");
const { chromium } = require("../../downloads/playwright-core");

const [directory, executablePath, screenshot] = process.argv.slice(2);
const types = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm" };
const server = http.createServer((request, response) => {
  const file = path.join(directory, path.basename(request.url));
  const isThere = fs.existsSync(file);
  response.writeHead(isThere ? 200 : 404, { "content-type": types[path.extname(file)] ?? "text/plain" });
  response.end(isThere ? fs.readFileSync(file) : "");
});

const text = `Ein Café an der Straße
<script>window.hacked = 1</script> cafe <img src=x onerror="window.hacked = 1">

The cafeteria is closed today, ${"and so on ".repeat(30)}
`;

server.listen(0, "127.0.0.1", async () => {
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  try {
    const page = await browser.newPage({ viewport: { width: 820, height: 720 } });
    // The marks are sorted, since the order of results with nearly equal scores may change.
    const show = async () =>
      console.log(await page.textContent("#status"), "|", (await page.locator("mark").allTextContents()).sort().join());
    const open = async (buffer, status) => {
      await page.setInputFiles("#file:enabled", { name: "a.txt", mimeType: "text/plain", buffer });
      await page.locator("#status", { hasText: status }).waitFor();
    };
    await page.goto(`http://127.0.0.1:${server.address().port}/index.html`);
    await page.locator("#file:enabled").waitFor();
    await show();
    await page.screenshot({ path: screenshot });
    for (const example of await page.locator("#examples button").all()) {
      await example.click();
      await show();
    }
    await page.fill("#typed", "tea");
    console.log("First:", await page.locator("li").first().textContent());

    await page.fill("#typed", "");
    await open(Buffer.from(text), "3 of 3");
    await page.locator("#typed").pressSequentially("cafe");
    await show();
    console.log(await page.textContent("li[value='2']"));
    console.log(await page.locator("#results :not(li, mark)").count(), await page.evaluate("window.hacked"));
    await page.check("input[value=word]");
    await show();
    console.log((await page.textContent("#sql")).split("\n").pop());
    await open(Buffer.from([0x63, 0xe9]), "not UTF-8");
    await open(Buffer.alloc(0), "0 of 0");
  } finally {
    await browser.close();
    server.close();
  }
});
