import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, join } from "node:path";
import { chromium, type Page } from "playwright-core";

/** `CHROMIUM`, or else one on PATH. */
function executable(): string {
  const candidates = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) =>
      ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
    );
  const found = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
  if (found === undefined)
    throw new Error("there is no chromium on PATH; install it, or set CHROMIUM");
  return found;
}

/** Runs `work` on a page that has opened `url`. An error in the page rejects. */
export async function withPage<T>(url: string, work: (page: Page) => Promise<T>): Promise<T> {
  const browser = await chromium.launch({ executablePath: executable() });
  try {
    const page = await browser.newPage();
    const crashed = new Promise<never>((_, reject) => page.on("pageerror", reject));
    return await Promise.race([page.goto(url).then(() => work(page)), crashed]);
  } finally {
    await browser.close();
  }
}

/** Runs a module in a page, and gives what it assigns to `globalThis.result`. */
export async function runInBrowser(
  script: Uint8Array,
  headers: Record<string, string>,
  files = {},
) {
  const server = createServer(({ url }, response) => {
    const type = url === "/main.js" ? "text/javascript" : "text/html";
    response.writeHead(200, { ...headers, "content-type": type });
    response.end(
      url === "/main.js" ? script : (files[url] ?? '<script type="module" src="main.js"></script>'),
    );
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  try {
    return await withPage(`http://127.0.0.1:${server.address().port}`, (page) =>
      page.evaluate("globalThis.result"),
    );
  } finally {
    server.close();
  }
}
