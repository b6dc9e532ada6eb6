// Starts a Jupyter server on this machine and drives its JupyterLab.
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import puppeteer from "puppeteer-core";

const patience = 120_000;

/** @typedef {{output_type: string, name?: string, text?: string, evalue?: string, data?: Record<string, string>}} Output */
/** @typedef {{cell_type: string, source: string, execution_count?: number | null, outputs?: Output[], metadata: {tags?: string[]}}} Cell */

async function freePort() {
  const listener = net.createServer().listen(0, "127.0.0.1");
  await once(listener, "listening");
  const { port } = /** @type {net.AddressInfo} */ (listener.address());
  await once(listener.close(), "close");
  return port;
}

/**
 * Writes a notebook of code cells where the server finds it.
 * @param {string} name
 * @param {string[]} sources
 */
export function writeNotebook(name, sources) {
  const cells = sources.map((source, i) => ({ id: `cell${i}`, cell_type: "code", source, metadata: {}, outputs: [], execution_count: null }));
  const kernelspec = { name: "gosos", display_name: "gosos", language: "go" };
  fs.writeFileSync(`work/${name}`, JSON.stringify({ nbformat: 4, nbformat_minor: 5, metadata: { kernelspec }, cells }));
}

/**
 * Takes the outputs out of a notebook, so that the page shows only those of its own run.
 * @param {string} name
 */
export function clearOutputs(name) {
  const notebook = JSON.parse(fs.readFileSync(`work/${name}`, "utf8"));
  for (const cell of notebook.cells) {
    if (cell.cell_type === "code") Object.assign(cell, { outputs: [], execution_count: null });
  }
  fs.writeFileSync(`work/${name}`, JSON.stringify(notebook));
}

export async function startLab() {
  const port = await freePort();
  const token = randomUUID();
  const log = fs.openSync("state/server.log", "w");
  const server = spawn("/usr/bin/python3", [
    "serve.py", "--allow-root", "--no-browser", "--ServerApp.ip=127.0.0.1", `--ServerApp.port=${port}`, "--ServerApp.port_retries=0",
    `--ServerApp.token=${token}`, `--ServerApp.root_dir=${path.resolve("work")}`,
  ], { stdio: ["ignore", log, log], env: { ...process.env, JUPYTER_DATA_DIR: path.resolve("state/share/jupyter") } });
  process.on("exit", () => server.kill());
  const address = `http://127.0.0.1:${port}`;
  const browser = await puppeteer.launch({
    executablePath: "/usr/bin/chromium", args: ["--no-sandbox", "--disable-gpu", "--disable-background-networking"],
    timeout: patience, protocolTimeout: 3 * patience,
  });
  for (const deadline = Date.now() + patience; !(await fetch(`${address}/api`).catch(() => null))?.ok; await sleep(200)) {
    if (Date.now() > deadline || server.exitCode !== null) throw new Error(fs.readFileSync("state/server.log", "utf8"));
  }
  const page = await browser.newPage();
  page.setDefaultTimeout(patience);
  page.on("dialog", dialog => dialog.accept());
  await page.setViewport({ width: 1000, height: process.env.GOSOS_SHOTS ? 2400 : 800 });

  const lab = {
    browser,
    page,
    async load() {
      await page.goto(`${address}/lab?token=${token}&reset`);
      await page.waitForFunction("window.lab");
      await page.evaluate("lab.shell.collapseLeft()");
    },
    /** @type {(name: string, args?: object) => Promise<unknown>} */
    command: (name, args = {}) => page.evaluate(`lab.commands.execute(${JSON.stringify(name)}, ${JSON.stringify(args)}).then(() => {})`),
    /** @param {string} file */
    open: file => page.evaluate(`(async () => {
      window.notebook = await lab.commands.execute("docmanager:open", { path: ${JSON.stringify(file)} });
      await notebook.context.ready;
      await notebook.sessionContext.ready;
      // The server may pass on a first request before it has subscribed to the statuses, and then that never ends.
      const { kernel } = notebook.sessionContext.session;
      const pause = ms => new Promise(resolve => setTimeout(resolve, ms));
      while (kernel.connectionStatus !== "connected") await pause(20);
      while (!await Promise.race([kernel.requestKernelInfo(), pause(2000)]));
      lab.shell.activateById(notebook.id);
      await notebook.revealed;
    })()`),
    save: () => page.evaluate("notebook.context.save()"),
    /** Ends the kernel, and drops what was not saved. */
    close: () => page.evaluate("notebook.sessionContext.shutdown().then(() => notebook.dispose())"),
    cells: async () => /** @type {Cell[]} */ (await page.evaluate("notebook.model.toJSON().cells")),
    async runAll() {
      await lab.command("notebook:run-all-cells");
      // The command returns at the first error. This request ends after all the cells.
      await page.evaluate(`notebook.sessionContext.session.kernel.requestExecute({ code: "", silent: true }).done.then(() => {})`);
      return lab.cells();
    },
    /**
     * Takes the top of the notebook in both themes, if screenshots are wanted.
     * @param {string} name
     */
    async screenshots(name) {
      if (!process.env.GOSOS_SHOTS) return;
      await page.evaluate("notebook.content.activeCellIndex = 0; notebook.content.scrollToItem(0)");
      for (const theme of ["Dark", "Light"]) {
        await lab.command("apputils:change-theme", { theme: `JupyterLab ${theme}` });
        await page.waitForFunction(`document.body.dataset.jpThemeName === "JupyterLab ${theme}" && !document.querySelector("#jupyterlab-splash")`);
        await page.screenshot({ path: `shots/${name}-${theme.toLowerCase()}.png` });
      }
    },
    async stop() {
      await browser.close();
      server.kill();
    },
  };
  await lab.load();
  return lab;
}
