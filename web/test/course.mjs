// Runs the lessons of $GOSOS_SITE that match $GOSOS_LESSONS in the browser and with the program
// $GOSOS, and compares their verdicts. It prints the figures of docs/performance.md on the way.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { setting, textOf } from "./browser.mjs";

/** @typedef {import("./browser.mjs").Cell} Cell */
/** @typedef {Awaited<ReturnType<typeof import("./browser.mjs").openSite>>} Site */

const folder = setting("GOSOS_SITE");
const lessons = fs.readdirSync(`${folder}/files`, { recursive: true, encoding: "utf8" })
  .filter(name => name.endsWith(".ipynb") && new RegExp(setting("GOSOS_LESSONS")).test(name)).sort();

/** A status, its evidence, or a truth value; and the value of a bound. */
const verdict = /\b(?:optimal|inaccurate|infeasible|feasible|unbounded|no-bound|undecided|unknown|yes|no|proved|confirmed|numerical|true|false|error|panic)\b/g;
const bound = /\b(?:objective|minimum|maximum|bound)(?: at least| at most)? (-?\d[\d.]*(?:e[-+]?\d+)?)/g;

/** @type {(got: Cell, want: Cell) => void} */
function compare(got, want) {
  const [a, b] = [got, want].map(textOf);
  const where = `${got.source}\nin the browser:\n${a}\nnatively:\n${b}`;
  assert.deepEqual(a.match(verdict), b.match(verdict), where);
  const [values, wanted] = [a, b].map(text => [...text.matchAll(bound)].map(match => parseFloat(match[1])));
  assert.equal(values.length, wanted.length, where);
  wanted.forEach((value, i) => assert.ok(Math.abs(values[i] - value) <= 1e-5 * Math.max(1, Math.abs(value)), where));
  const [figures, drawn] = [got, want].map(cell => cell.outputs?.filter(output => output.data?.["image/png"]).length);
  assert.equal(figures, drawn, where);
}

/**
 * Gives the processor time of a process's threads whose names start so, with those of its children.
 * Unlike the clock, it holds on a busy machine.
 * @type {(name: string, pid: string | number | undefined) => number}
 */
function threadSeconds(name, pid) {
  let seconds = 0;
  for (const task of fs.readdirSync(`/proc/${pid}/task`)) {
    const read = (/** @type {string} */ file) => fs.readFileSync(`/proc/${pid}/task/${task}/${file}`, "utf8");
    try {
      if (read("comm").startsWith(name)) seconds += parseInt(read("schedstat")) / 1e9;
      for (const child of read("children").split(" ").filter(Boolean)) seconds += threadSeconds(name, child);
    } catch {
      continue; // it has ended
    }
  }
  return seconds;
}

/** @param {string} lesson */
function runNatively(lesson) {
  const output = path.join(setting("GOSOS_WORK"), "native.ipynb");
  const timed = `TIMEFORMAT='%R %U %S'; time "$@" >/dev/null`;
  const { status, stderr } = spawnSync("bash", ["-c", timed, "-", setting("GOSOS"), "run", `${folder}/files/${lesson}`, "--output", output], { cwd: setting("GOSOS_WORK"), encoding: "utf8" });
  assert.equal(status, 0, stderr);
  const [clock, user, system] = stderr.trim().split(/\s/).slice(-3).map(Number);
  return { clock, processor: user + system, cells: /** @type {Cell[]} */ (JSON.parse(fs.readFileSync(output, "utf8")).cells) };
}

/**
 * Opens the site in a browser that has not seen it, and draws a figure.
 * @type {(site: Site, t: import("node:test").TestContext) => Promise<void>}
 */
export async function firstVisit(site, t) {
  const pid = site.browser.process()?.pid;
  const [start, used] = [performance.now(), threadSeconds("", pid)];
  await site.visit();
  const ready = performance.now();
  await site.run(`x, y := polyvar("x", "y")\nt := variable("t")\nc := constraint(x^4 + y^4 - 4*x*y >= t)\noptimize(maximize(t), c).Gram(c)`);
  assert.ok((await site.cells()).at(-1)?.outputs?.some(output => output.data?.["image/png"]));
  t.diagnostic(`kernel ready after ${((ready - start) / 1000).toFixed(1)} s, first figure after ${((performance.now() - start) / 1000).toFixed(1)} s`);
  t.diagnostic(`the browser's processor time until then: ${(threadSeconds("", pid) - used).toFixed(1)} s`);
  await site.command("notebook:delete-cell");
  await site.page.waitForSelector("mjx-container");

  const files = [...new Set(site.requests().map(({ file }) => path.join(folder, file)))].filter(file => fs.statSync(file).isFile()).map(file => fs.readFileSync(file));
  const [plain, compressed] = [files, files.map(data => gzipSync(data))].map(all => all.reduce((sum, data) => sum + data.length, 0) / 1e6);
  t.diagnostic(`${files.length} files: ${plain.toFixed(1)} MB from a plain host, ${compressed.toFixed(1)} MB from one that compresses`);
  assert.ok(compressed < 15);
}

/** @type {(seconds: number[]) => string} */
const ratio = ([browser, native]) => `${browser.toFixed(1)} s / ${native.toFixed(1)} s = ${(browser / native).toFixed(1)}`;

/** @param {Site} site */
export function testLessons(site) {
  const total = { clock: [0, 0], processor: [0, 0] };
  const kernelSeconds = () => threadSeconds("DedicatedWorker", site.browser.process()?.pid);
  for (const lesson of lessons) {
    test(`lesson ${lesson}`, async t => {
      const native = runNatively(lesson);
      await site.open(lesson);
      const [start, used] = [performance.now(), kernelSeconds()];
      await site.runAll();
      const seconds = { clock: [(performance.now() - start) / 1000, native.clock], processor: [kernelSeconds() - used, native.processor] };
      t.diagnostic(`browser / native: clock ${ratio(seconds.clock)}, processor ${ratio(seconds.processor)}`);
      for (const kind of /** @type {const} */ (["clock", "processor"])) total[kind] = total[kind].map((sum, i) => sum + seconds[kind][i]);

      const cells = await site.cells();
      const typesetting = await site.page.$$eval("mjx-merror", errors => errors.map(e => e.textContent));
      await site.page.evaluate(`(({ content }) => content.scrollToItem(content.widgets.findLastIndex(cell => cell.model.toJSON().outputs?.some(o => o.data?.["image/png"])), "end").catch(() => {}))(jupyterapp.shell.currentWidget)`);
      await site.screenshot(lesson.replace("/", "-").replace(".ipynb", ""));
      await site.close();
      assert.deepEqual(typesetting, []);
      assert.equal(cells.length, native.cells.length);
      cells.forEach((cell, i) => compare(cell, native.cells[i]));
    });
  }

  test("the lessons together", t => {
    assert.ok(lessons.length > 0);
    assert.deepEqual(site.strays, []);
    t.diagnostic(`browser / native: clock ${ratio(total.clock)}, processor ${ratio(total.processor)}`);
  });
}
