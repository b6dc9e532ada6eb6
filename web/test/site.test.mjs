// What a student does with the site in $GOSOS_SITE.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { after, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { openSite, setting } from "./browser.mjs";
import { firstVisit, testLessons } from "./course.mjs";

const site = await openSite(setting("GOSOS_SITE"));
const { page, run, awaitText } = site;
after(() => site.stop());

const output = ".jp-OutputArea-output";
const [firstPage] = fs.readdirSync(`${setting("GOSOS_SITE")}/files`).sort();
const readFile = (/** @type {string} */ name) =>
  page.evaluate(`jupyterapp.serviceManager.contents.get(${JSON.stringify(name)}, { content: true, format: "text" }).then(file => file.content)`);

let started = 0;
/**
 * Runs a cell, and interrupts it once it is under way.
 * @type {(source: string, sign?: string) => Promise<string>}
 */
function interrupted(source, sign) {
  const begun = `begun ${++started}.`;
  return run(`fmt.Println("begun", "${started}.")\n${source}`, async () => {
    await awaitText(output, sign ?? begun);
    await site.command("notebook:interrupt-kernel");
  });
}

test("the site's address opens the first page, on a host with no special headers", async t => {
  await firstVisit(site, t);
  assert.equal(await page.evaluate("jupyterapp.shell.currentWidget.context.path"), firstPage);
  assert.deepEqual(await page.evaluate("[isSecureContext, crossOriginIsolated]"), [false, false]);
  await site.screenshot("opening");
  await site.close();
});

test("notebooks of one name, such as a lesson and its solutions, have a kernel each", async () => {
  await site.create("work.ipynb");
  await run("mine := 1");
  await site.create("solutions/work.ipynb");
  assert.match(await run("mine"), /undefined/);
  await site.close();
  await site.open("work.ipynb");
});

test("output, help, completion and input", async () => {
  assert.equal(await run(`x, y := polyvar("x", "y")\n(x + y)^2`), "x^2 + 2*x*y + y^2");
  assert.match(await run(`help("issos")`), /sum of squares/);
  assert.match(await run(`import "os"\nfmt.Print("a"); os.Stdout.WriteString("b"); fmt.Print("c"); fmt.Fprint(os.Stderr, "d")`), /^abc\nd$/);
  assert.match(await run(`var n int\nfmt.Scan(&n)\n2*n`, () => page.locator(".jp-Stdin-input").fill("21").then(() => page.keyboard.press("Enter"))), /42$/);
  await site.add("");
  await site.command("notebook:enter-edit-mode");
  await page.keyboard.type("global");
  await page.keyboard.press("Tab");
  await page.waitForFunction(`[...document.querySelectorAll(".jp-Completer")].some(e => e.checkVisibility() && e.textContent.includes("globalmax")) ||
    void jupyterapp.commands.execute("completer:invoke-notebook")`, { polling: 2000 }); // a late scroll closes it
  await page.keyboard.type("max");
  await page.waitForFunction(`/globalmax\\(/.test(document.querySelector(".jp-Tooltip")?.textContent) ||
    void jupyterapp.commands.execute("tooltip:launch-notebook")`, { polling: 2000 });
  await site.screenshot("help");
  await site.command("tooltip:dismiss");
});

test("a slider changes a figure", async () => {
  await run(`interact(func(a float64) any { return issos(x^4 + a*x^2*y^2 + y^4) }, slider("a", -3, 3))`);
  const figure = await page.waitForSelector(".widget-output img");
  const first = await figure?.evaluate(img => img.src);
  await page.locator(".noUi-target").click({ offset: { x: 130, y: 2 } });
  await page.waitForFunction(first => ![undefined, first].includes(document.querySelector(".widget-output img")?.getAttribute("src") ?? undefined), {}, first);
  await site.screenshot("slider");
  await page.locator(".noUi-target").click({ offset: { x: 10, y: 2 } });
  await awaitText(".widget-output", "is not a sum of squares");
});

test("endless work is interrupted, and the names stay", async () => {
  await run("kept := 42");
  for (const source of [
    "for {}",
    "again:\ngoto again",
    "for range 5 { go func() { for {} }() }\nfor {}",
    "func fib(n int) int { if n < 2 { return n }; return fib(n-1) + fib(n-2) }\nfib(99)",
  ]) assert.match(await interrupted(source), /interrupted/, source);
  const large = `z := polyvars("z", 14)\nglobalmin(dot(z, z)^2 + sum(z)^3, symmetry(Symmetry{}), timelimit(LIMIT))`;
  assert.match(await interrupted(large.replace("LIMIT", "1000"), "solving"), /interrupted/);
  for (const method of ["InteriorPoint", "FirstOrder"]) {
    assert.match(await run(large.replace("LIMIT)", `0.3), method(${method})`)), /time limit/);
  }
  assert.equal(await run("kept + 1"), "43");
});

test("an endless loop that prints leaves the page usable", async () => {
  const text = await interrupted(`for { fmt.Println("and again, and again, and again") }`, "the rest is not shown");
  assert.ok(text.length < 110_000 && /interrupted/.test(text));
  await site.command("notebook:clear-cell-output");
});

test("what is too large is refused with advice, and the names stay", async () => {
  assert.match(await run(`z := polyvars("z", 23)\nissos(dot(z, z)^2 + sum(z)^3 + 1, symmetry(Symmetry{}), method(InteriorPoint))`), /JupyterHub/);
  assert.match(await run("make([]float64, 200_000_000)"), /JupyterHub/);
  assert.equal(await run("func down(n int) int { if n == 0 { return 0 }; return 1 + down(n-1) }\ndown(10_000) + kept"), "10042");
  assert.match(await run("down(-1)"), /stack overflow/);
});

test("a proof is saved among the student's files", async () => {
  await run(`save(prove(x^2 + 1 >= 2*x), "proof.json")\nsave(prove(x^4 + y^4 + 2 >= 4*x*y), "proof.json")`);
  await awaitText(".jp-DirListing-content", "proof.json");
  const file = `${setting("GOSOS_WORK")}/proof.json`;
  fs.writeFileSync(file, String(await readFile("proof.json")));
  assert.match(execFileSync(setting("GOSOS"), ["verify", file], { encoding: "utf8" }), /x\^4/);
  assert.equal(await run(`os.MkdirAll("my data/é", 0o777)
os.WriteFile("my data/é/n.txt", []byte("½"), 0o666)
f, _ := os.OpenFile("my data/é/n.txt", os.O_WRONLY|os.O_APPEND, 0)
f.WriteString("²")
os.Rename("my data/é/n.txt", "my data/m.txt")
text, _ := os.ReadFile("my data/m.txt")
entries, _ := os.ReadDir("my data")
_, err := os.Open("missing")
fmt.Print(string(text), " ", len(entries), " ", os.IsNotExist(err), " ", os.Remove("my data") != nil)`), "½² 2 true true");
  assert.match(await run(`save(prove(x^2 >= 0), "nowhere/proof.json")`), /nowhere.*No such file/);
});

test("a call that cannot be interrupted is reported, and a restart ends it", async () => {
  await site.add(`import "math/big"\nimport "time"\nfmt.Println("stuck", "now"); time.Sleep(time.Second/5)\nnew(big.Int).Exp(big.NewInt(3), big.NewInt(1<<28), nil).Sign()`);
  const running = site.command("notebook:run-cell").catch(() => {});
  await awaitText(output, "stuck now");
  await sleep(2000);
  await site.command("notebook:interrupt-kernel");
  await awaitText(".Toastify", "cannot be interrupted");
  await page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()");
  await running;
  assert.match(await run("kept"), /undefined/);
});

test("a kernel that dies says why, and comes back", async () => {
  await site.add(`import "gonum.org/v1/gonum/mat"\nmat.NewDense(23_000, 23_300, nil).At(0, 0)`);
  const running = site.command("notebook:run-cell").catch(() => {});
  await awaitText(".Toastify", "out of memory");
  await awaitText(".jp-Dialog", "restart");
  await site.screenshot("died");
  await page.click(".jp-Dialog-button");
  await running;
  assert.equal(await run("6*7"), "42");
});

test("what is typed during a save is saved too", async () => {
  await page.evaluate(`(async ({ context, model }) => {
    const type = (_, state) => state === "started" && queueMicrotask(() => model.sharedModel.cells[0].setSource("// late"));
    await context.save();
    context.saveState.connect(type);
    await context.save();
    context.saveState.disconnect(type);
  })(jupyterapp.shell.currentWidget)`);
  await page.waitForFunction("!jupyterapp.shell.currentWidget.model.dirty");
  assert.match(String(await readFile("work.ipynb")), /\/\/ late/);
});

test("work survives a reload, even during an endless loop", async () => {
  await site.add("for {} // never saved by hand");
  site.command("notebook:run-cell").catch(() => {});
  await page.waitForFunction(`jupyterapp.shell.currentWidget.sessionContext.session.kernel.status === "busy" && !jupyterapp.shell.currentWidget.model.dirty`);
  await page.reload();
  await site.ready();
  assert.equal((await site.cells()).at(-1)?.source, "for {} // never saved by hand");
  assert.match(String(await readFile("proof.json")), /^{/);
  assert.equal(await run("6*7"), "42");
});

test("a rename overwrites nothing, and a missing file is reported as JupyterLab expects", async () => {
  const status = (/** @type {string} */ call) => page.evaluate(`jupyterapp.serviceManager.contents.${call}.then(() => 200, error => error.response?.status)`);
  assert.equal(await status(`rename("work.ipynb", "proof.json")`), 409);
  assert.match(String(await readFile("proof.json")), /gosos-certificate/);
  assert.equal(await status(`rename("proof.json", "kept.json")`), 200);
  assert.equal(await status(`get("nowhere.json")`), 404);
});

test("nothing comes from elsewhere, and nothing that is asked for is missing", () => {
  assert.deepEqual(site.strays, []);
  const expected = /my data|nowhere|resolvePath/; // JupyterLab asks whether what looks like a path in an error is one
  assert.deepEqual(site.requests().filter(({ file, status }) => status >= 400 && !expected.test(file)), []);
});

testLessons(site);
