// What a teacher does with web/build.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { openSite, setting, textOf } from "./browser.mjs";

/**
 * Makes a folder with these files.
 * @param {Record<string, string>} files
 */
function folderOf(files) {
  const folder = fs.mkdtempSync(path.join(setting("GOSOS_WORK"), "a folder"));
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  return folder;
}

/** @param {string} source */
const notebook = source => JSON.stringify({
  nbformat: 4, nbformat_minor: 5, metadata: { kernelspec: { name: "gosos", display_name: "gosos" } },
  cells: [{ id: "a", cell_type: "code", source, metadata: {}, outputs: [], execution_count: null }],
});

/** @param {string[]} args */
const build = (...args) => spawnSync(path.join(import.meta.dirname, "../build"), args, { encoding: "utf8" });

test("mistakes are refused, and nothing is lost", () => {
  const good = folderOf({ "a.ipynb": notebook("1") });
  const [empty, other] = [folderOf({}), folderOf({ "index.html": "my home page" })];
  for (const [args, message] of /** @type {[string[], RegExp][]} */ ([
    [[], /usage/],
    [[empty, `${good}/missing`], /missing is not a folder/],
    [[empty, folderOf({ "a.txt": "" })], /has no notebook/],
    [[empty, folderOf({ "a.ipynb": "{" })], /a.ipynb is not a notebook/],
    [[empty, folderOf({ "50%.ipynb": notebook("1") })], /rename .*50%/],
    [[`${good}/site`, good], /one inside the other/],
    [[other, good], /its index.html would be replaced/],
  ])) {
    const { status, stderr } = build(...args);
    assert.ok(status, stderr);
    assert.match(stderr, message);
  }
  assert.deepEqual([good, empty, other].map(folder => fs.readdirSync(folder)), [["a.ipynb"], [], ["index.html"]]);
});

test("a teacher's own notebooks replace an earlier site, and one that a link names reads its data", async t => {
  const data = `{ "n": 12345678901234567890.5, "é": 1 }`;
  const notebooks = folderOf({
    "week 2/earlier.ipynb": notebook("1"),
    "week 10/Übung 1.ipynb": "\ufeff" + notebook(`import "os"\ntext, _ := os.ReadFile("../data & more/n.json")\nfmt.Print(string(text))`),
    "data & more/n.json": data,
    ".marks": "secret",
  });
  const out = folderOf({ CNAME: "kept" });
  fs.cpSync(setting("GOSOS_SITE"), out, { recursive: true });
  const { status, stdout, stderr } = build(out, notebooks);
  assert.equal(status, 0, stderr);
  assert.match(stdout, /It opens at week 2\/earlier.ipynb/);
  assert.deepEqual(fs.readdirSync(`${out}/files`), ["data & more", "week 10", "week 2"]);
  assert.equal(fs.readFileSync(`${out}/CNAME`, "utf8"), "kept");
  assert.match(fs.readFileSync(`${out}/build/third-party-licenses.json`, "utf8"), /Jupyter Contributors/);
  assert.ok(fs.readdirSync(`${out}/licenses/github.com/traefik`).length);

  const site = await openSite(out);
  t.after(() => site.stop());
  await site.visit("?path=week 10/Übung 1.ipynb");
  await site.page.waitForFunction(`jupyterapp.shell.currentWidget.context.path === "week 10/Übung 1.ipynb"`);
  await site.runAll();
  assert.equal(textOf((await site.cells())[0]), data);
});
