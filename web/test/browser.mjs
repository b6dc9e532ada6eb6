// Serves a site from a plain file server on loopback, and drives it in Chromium.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import puppeteer from "puppeteer-core";

const patience = 120_000;
const prefix = "courses/sums of squares";

/** @typedef {{output_type: string, name?: string, text?: string | string[], traceback?: string[], data?: Record<string, string | string[]>}} Output */
/** @typedef {{cell_type: string, source: string, execution_count?: number | null, outputs?: Output[]}} Cell */

/**
 * Gives all that a cell has shown as text.
 * @param {Cell} cell
 */
export const textOf = cell => (cell.outputs ?? []).map(o => [o.text ?? o.traceback ?? o.data?.["text/plain"] ?? ""].flat().join("")).join("\n");

/** @param {string} name */
export function setting(name) {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set; .ci/browser says what it means`);
  return value;
}

/**
 * Starts the server, and a browser with a new profile.
 * @param {string} folder the site
 */
export async function openSite(folder) {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), "gosos-host"));
  fs.mkdirSync(path.dirname(path.join(root, prefix)));
  fs.symlinkSync(path.resolve(folder), path.join(root, prefix));
  const server = spawn("python3", ["-u", "-m", "http.server", "0", "--bind", "127.0.0.1", "--directory", root], { stdio: ["ignore", "pipe", "pipe"] });
  process.on("exit", () => server.kill());
  let log = "";
  server.stderr.on("data", text => (log += text));
  const port = /port (\d+)/.exec(String(await once(server.stdout, "data")))?.[1];
  // Under another name than localhost, a page has none of the rights that come with HTTPS.
  const address = new URL(`http://class.test:${port}/${prefix}/`).href;
  const browser = await puppeteer.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium", timeout: patience, protocolTimeout: 3 * patience,
    args: [
      ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []), "--disable-gpu", "--disable-quic", "--no-first-run", "--no-proxy-server",
      "--disable-background-networking", "--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP class.test 127.0.0.1, MAP * ~NOTFOUND",
    ],
  });
  const page = await browser.newPage();
  page.setDefaultTimeout(patience);
  page.on("dialog", dialog => dialog.accept());
  await page.setViewport({ width: 1200, height: process.env.GOSOS_SHOTS ? 1400 : 800 });
  /** @type {string[]} */
  const strays = [];
  page.on("request", request => {
    if (!request.url().startsWith(address) && !/^(data|blob):/.test(request.url())) strays.push(request.url());
  });
  if (process.env.GOSOS_CONSOLE) page.on("console", message => console.log(message.text())).on("pageerror", console.log);

  const current = "jupyterapp.shell.currentWidget";
  const site = {
    page,
    browser,
    /** Addresses outside the site that the page has asked for. */
    strays,
    /** Gives each request that the server has had. */
    requests: () => [...log.matchAll(/"[A-Z]+ ([^ ?]+)\S* HTTP\/1.1" (\d+)/g)].map(([, url, status]) =>
      ({ file: path.relative(`/${prefix}`, decodeURIComponent(url)), status: Number(status) })),
    async visit(query = "") {
      await page.goto(address + query);
      await site.ready();
    },
    async ready() {
      await page.waitForFunction(`window.jupyterapp && ${current}?.sessionContext?.session?.kernel || /could not/.test(document.querySelector("#loading")?.textContent)`);
      await page.evaluate(`${current}.sessionContext.session.kernel.info.then(() => ${current}.revealed)`);
    },
    /** @type {(name: string, args?: object) => Promise<unknown>} */
    command: (name, args = {}) => page.evaluate(`jupyterapp.commands.execute(${JSON.stringify(name)}, ${JSON.stringify(args)}).then(() => {})`),
    /** @param {string} file */
    async open(file) {
      await site.command("docmanager:open", { path: file });
      await page.waitForFunction(`${current}?.context?.path === ${JSON.stringify(file)}`);
      await site.ready();
    },
    /** @param {string} file */
    async create(file) {
      const content = { nbformat: 4, nbformat_minor: 5, cells: [], metadata: { kernelspec: { name: "gosos", display_name: "gosos" } } };
      await page.evaluate(`jupyterapp.serviceManager.contents.save(${JSON.stringify(file)}, ${JSON.stringify({ type: "notebook", format: "json", content })})`);
      await site.open(file);
    },
    close: () => page.evaluate(`(async notebook => { await notebook.sessionContext.shutdown(); do await notebook.context.save(); while (notebook.model.dirty); notebook.dispose() })(${current})`),
    cells: async () => /** @type {Cell[]} */ (await page.evaluate(`${current}.model.toJSON().cells`)),
    /** @param {string} source of a new last cell */
    add: source => page.evaluate(`(({ content, model }) => {
      model.sharedModel.addCell({ cell_type: "code", source: ${JSON.stringify(source)}, metadata: { trusted: true } });
      content.activeCellIndex = model.cells.length - 1;
      return content.scrollToItem(content.activeCellIndex).catch(() => {});
    })(${current})`),
    /**
     * Runs a new cell, and gives its text.
     * @param {string} source
     * @param {() => Promise<unknown>} [meanwhile]
     */
    async run(source, meanwhile) {
      await site.add(source);
      await Promise.all([site.command("notebook:run-cell"), meanwhile?.()]);
      return textOf(/** @type {Cell} */ ((await site.cells()).at(-1)));
    },
    async runAll() {
      await site.command("notebook:clear-all-cell-outputs");
      await site.command("notebook:run-all-cells");
      // The command returns at the first error. This request ends after all the cells.
      await page.evaluate(`${current}.sessionContext.session.kernel.requestExecute({ code: "", silent: true }).done.then(() => {})`);
    },
    /** @type {(selector: string, text: string) => Promise<unknown>} */
    awaitText: (selector, text) => page.waitForFunction(
      (selector, text) => [...document.querySelectorAll(selector)].some(e => e.checkVisibility() && e.textContent?.includes(text)), { polling: 200 }, selector, text),
    /** @param {string} name */
    async screenshot(name) {
      if (process.env.GOSOS_SHOTS) await page.screenshot({ path: path.join(process.env.GOSOS_SHOTS, `${name}.png`) });
    },
    async stop() {
      await browser.close();
      server.kill();
      fs.rmSync(root, { recursive: true });
    },
  };
  return site;
}
