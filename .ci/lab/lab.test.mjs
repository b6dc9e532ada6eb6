import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import { clearOutputs, startLab, writeNotebook } from "./browser.mjs";

const lessons = fs.readdirSync("work").filter(name => name.endsWith(".ipynb"));
const lab = await startLab();
const { page } = lab;
after(() => lab.stop());

const xy = `x, y := polyvar("x", "y")\n`;
const frame = ".widget-output";

/** @type {(selector: string, text: string) => Promise<unknown>} */
const awaitText = (selector, text) => page.waitForFunction(
  (selector, text) => [...document.querySelectorAll(selector)].some(e => e.checkVisibility() && e.textContent?.includes(text)), {}, selector, text);

/**
 * Drags the middle of an element with the mouse.
 * @type {(on: import("puppeteer-core").Page, selector: string, pixels: number) => Promise<void>}
 */
async function drag(on, selector, pixels) {
  const element = await on.waitForSelector(selector, { visible: true });
  await element?.hover();
  const box = await element?.boundingBox();
  assert.ok(box);
  await on.mouse.down();
  await on.mouse.move(box.x + box.width / 2 + pixels, box.y + box.height / 2, { steps: 8 });
  await on.mouse.up();
}

test("a slider changes the figure and the verdict", async () => {
  writeNotebook("slider.ipynb", [xy + `interact(func(a float64, fail bool) any {
	if fail { panic("<b>on purpose</b>") }
	return issos(x^4 + a*x^2*y^2 + y^4)
}, slider("a", -3, 3), toggle("<i>fail</i>"))`]);
  await lab.open("slider.ipynb");
  await lab.runAll();
  const figure = () => page.$eval(`${frame} img`, img => img.src);
  await page.waitForSelector(`${frame} img`);
  await page.waitForSelector("[class^=gosos-still]", { hidden: true });
  const first = await figure();
  await drag(page, ".noUi-handle", -70);
  await page.waitForFunction((frame, first) => ![undefined, first].includes(document.querySelector(`${frame} img`)?.getAttribute("src") ?? undefined), {}, frame, first);
  await lab.screenshots("slider");
  await drag(page, ".noUi-handle", -200);
  await awaitText(frame, "is not a sum of squares");

  await awaitText(".widget-checkbox", "<i>fail</i>");
  await page.click(".widget-checkbox input");
  await awaitText(frame, "panic: <b>on purpose</b>");
  await page.click(".widget-checkbox input");
  await awaitText(frame, "is not a sum of squares");

  await lab.save();
  await lab.load();
  await lab.open("slider.ipynb");
  await awaitText(frame, "is not a sum of squares");
  await drag(page, ".noUi-handle", 300);
  await page.waitForSelector(`${frame} img`);

  const comms = async () => Object.keys(/** @type {object} */ (
    await page.evaluate("notebook.sessionContext.session.kernel.requestCommInfo({}).then(reply => reply.content.comms)")));
  const before = await comms();
  await lab.runAll();
  const now = await comms();
  assert.ok(before.length > 0 && now.length === before.length && !now.some(id => before.includes(id)), "the old widgets are closed");

  await lab.save();
  await lab.close();
  await lab.open("slider.ipynb");
  await page.waitForSelector("[class^=gosos-still] img", { visible: true });
  await awaitText("[class^=gosos-still]", "ipywidgets");
  await lab.screenshots("saved");
  await lab.close();
});

test("animations and surfaces move, also in an exported page with no network", async () => {
  const title = "</script><b id=injected>$x$</b>";
  writeNotebook("moving.ipynb", [
    xy + `animate(func(s string) any { return plotpoly(x^len(s)).Title("${title}") }, choice("${title}", "a", "${title}"))`,
    `plotsurface(motzkin).Title("${title}")`,
    `plotpoly(decompose(x^4 + y^4 - 4*x*y + 2))`,
    `globalmin(x^4 + y^4 - 4*x*y, on(x^2 + y^2 <= 1))`,
    `t := variable("t")\noptimize(maximize(t), constraint(x^4 - x >= t))`,
    `markdown("A **square**: $x^2$")`,
  ]);
  /** @param {import("puppeteer-core").Page} on */
  const check = async on => {
    await on.waitForFunction(() => /** @type {HTMLElement | null} */ (document.querySelector(".gosos-frames > div + div"))?.style.visibility === "visible");
    await on.waitForSelector(".gosos-surface canvas");
    const picture = () => on.$eval(".gosos-surface canvas", canvas => canvas.toDataURL());
    const first = await picture();
    await drag(on, ".gosos-surface canvas", 60);
    assert.notEqual(await picture(), first);
    assert.equal(await on.$("#injected"), null);
  };
  await lab.open("moving.ipynb");
  await lab.runAll();
  await check(page);
  await lab.screenshots("moving");
  await lab.save();
  await lab.close();

  execFileSync("/usr/bin/python3", ["-m", "nbconvert", "--log-level=ERROR", "--to=html", "work/moving.ipynb"]);
  const exported = await lab.browser.newPage();
  await exported.setRequestInterception(true);
  exported.on("request", request => (/^(file|data):/.test(request.url()) ? request.continue() : request.abort()));
  await exported.goto(`file://${path.resolve("work/moving.html")}`);
  await check(exported);
  await exported.close();
});

test("cells that an error skips stay blank", async () => {
  writeNotebook("skipped.ipynb", ["1", "nope", "3", "4"]);
  await lab.open("skipped.ipynb");
  await lab.runAll();
  await page.waitForFunction(() => !document.querySelector(".jp-Notebook")?.textContent?.includes("[*]"));
  assert.deepEqual((await lab.cells()).map(cell => cell.execution_count), [1, 2, null, null]);
  await lab.close();
});

test("the server drops none of 300,000 printed lines", async () => {
  writeNotebook("lines.ipynb", [""]);
  await lab.open("lines.ipynb");
  const lines = await page.evaluate(`(async () => {
    let lines = 0;
    const future = notebook.sessionContext.session.kernel.requestExecute({ code: 'for i := range 300_000 { fmt.Println("line", i) }' });
    future.onIOPub = m => { if (m.content.name === "stdout") lines += m.content.text.split("\\n").length - 1; };
    await future.done;
    return lines;
  })()`);
  assert.equal(lines, 300_000);
  await lab.close();
});

for (const lesson of lessons) {
  test(`lesson ${lesson}`, async () => {
    clearOutputs(lesson);
    await lab.open(lesson);
    for (const cell of (await lab.runAll()).filter(cell => cell.cell_type === "code")) {
      assert.ok(cell.execution_count || !cell.source, `not run: ${cell.source}`);
      const failure = cell.outputs?.find(output => output.output_type === "error");
      assert.equal(Boolean(failure), Boolean(cell.metadata.tags?.includes("raises-exception")), failure?.evalue);
    }
    assert.deepEqual(await page.$$eval("mjx-merror", errors => errors.map(e => e.textContent)), []);
    await lab.screenshots(lesson.slice(0, 2));
    await lab.close();
  });
}
