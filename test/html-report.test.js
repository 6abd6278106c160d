import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import fc from "fast-check";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { TextDiff } from "../src/diff/text-diff.ts";
import { mergeWholeTrees } from "../src/engine/merge-trees.ts";
import { installedGrammars } from "../src/grammars/installed.ts";
import { DEFAULT_SETTINGS } from "../src/match/settings.ts";
import { DEFAULT_MARKERS } from "../src/merge/marker-style.ts";
import { comparison } from "../src/report/html/comparison.ts";
import { addedBy, linesOfSection, removedBy } from "../src/report/html/marks.ts";
import { html } from "../src/report/html/markup.ts";
import { renderPage } from "../src/report/html/page.ts";
import { alignRows } from "../src/report/html/rows.ts";
import { EMPTY_REPORT, wholeFile } from "../src/report/report.ts";
import { Documents } from "../src/syntax/documents.ts";
import { findChromium, isBrowserRequired, launchChromium, measureContrast } from "./support/browser.js";
import { FORMS, inForm, readScenario } from "./support/scenario-files.js";

const LABELS = { ours: "main", theirs: "fixes" };

/** The report of several scenarios merged as one tree. */
function reportOf(...names) {
  const scenarios = names.map((name) => readScenario(path.join(import.meta.dirname, "scenarios", `${name}.txt`)));
  const [base, ours, theirs] = ["base", "left", "right"].map((side) =>
    inForm(new Map(scenarios.flatMap((scenario) => [...scenario[side]])), FORMS.plain),
  );
  const options = {
    settings: { ...DEFAULT_SETTINGS, names: "repair" },
    markers: DEFAULT_MARKERS,
    documents: new Documents(installedGrammars),
  };
  return mergeWholeTrees({ base, ours, theirs }, options).report;
}

const sample = reportOf(
  "conflicts/both-sides-changing-one-token-conflict-at-the-destination-only",
  "motion/edits-and-a-deletion-follow-a-file-split-in-three",
  "layout/edits-to-adjacent-lines-and-to-one-line-merge",
);

const placeOf = (file, startLine = 1) => ({ path: file, startLine, endLine: startLine + 2 });

const moveOf = (base, edited, more = {}) => ({
  side: "ours",
  from: placeOf("old.js"),
  to: placeOf("new.js"),
  carried: { edits: 1, deletions: 0, insertions: 0 },
  texts: { base, moved: base, edited, result: edited },
  ...more,
});

const withMoves = (...moves) => ({ ...EMPTY_REPORT, moves });

describe("the page's text", () => {
  // Few pieces, so that versions often share lines.
  const piece = fc.constantFrom("a", "b(c)", "}", "😀", " ", "  ", "\t", "\n", "\n", "\r\n");
  const version = fc.array(piece, { maxLength: 30, size: "max" }).map((pieces) => linesOfSection(pieces.join("")));

  test("each line of each version is in one row, in order", () => {
    fc.assert(
      fc.property(version, version, version, (...versions) => {
        const rows = alignRows(versions, versions[1]);
        for (const [at, { count }] of versions.entries())
          expect(rows.flatMap((row) => row[at] ?? [])).toEqual([...Array(count).keys()]);
      }),
    );
  });

  test("marking neither loses nor repeats any code", () => {
    const solid = (text) => text.replace(/<[^>]*>|U\+000D|\s/g, "");
    fc.assert(
      fc.property(version, version, version, (base, ...sides) => {
        const diffs = sides.map((side) => new TextDiff(base, side));
        const columns = [
          { lines: base, marks: removedBy(...diffs), change: "removed" },
          { lines: sides[0], marks: addedBy(diffs[0]), change: "added" },
        ];
        for (const column of columns)
          expect(solid(comparison([column], column.lines).source).replace(/\d+morelines/g, "")).toBe(
            solid(column.lines.text),
          );
      }),
    );
  });

  test("unseen characters are spelt out, but emoji stay whole", () => {
    expect(html`${"a\u200db\u202e\0\udce9"}`.source).toBe("a[U+200D]b[U+202E][U+0000][U+DCE9]");
    expect(html`${"👩🏽‍💻 ❤️ é 語"}`.source).toBe("👩🏽‍💻 ❤️ é 語");
  });

  test("equal reports give equal pages", () => {
    expect(renderPage(structuredClone(sample), LABELS)).toBe(renderPage(sample, LABELS));
  });
});

const executable = findChromium();
const MISSING = "Chromium is not on the PATH, and CHROMIUM does not name it";
// Straight to the terminal, so that no reporter can leave it out.
if (!executable) process.stderr.write(`Skipped the browser tests of the HTML report: ${MISSING}.\n`);

test.runIf(isBrowserRequired())("there is a browser where one is required", () => {
  expect(executable, MISSING).toBeDefined();
});

/** Only a guard against hanging, so long enough for a busy machine. */
const PATIENCE = 120_000;

describe.skipIf(!executable)("the page in a browser", { timeout: PATIENCE }, () => {
  let [browser, folder, page] = [];
  /** Errors, breaches of the content security policy, and requests for anything but the page. */
  let troubles = [];

  beforeAll(async () => {
    folder = fs.mkdtempSync(path.join(os.tmpdir(), "kinetic-merge-html-"));
    browser = await launchChromium(executable);
  }, PATIENCE);

  afterAll(async () => {
    await browser?.close();
    fs.rmSync(folder, { recursive: true, force: true });
  }, PATIENCE);

  afterEach(async () => {
    await page?.close();
    expect(troubles).toEqual([]);
  }, PATIENCE);

  async function open(report, { labels = LABELS, render = renderPage, hash = "", ...options } = {}) {
    const file = pathToFileURL(path.join(folder, "report.html"));
    fs.writeFileSync(file, render(report, labels));
    page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
    troubles = [];
    page.on("console", (message) => troubles.push(message.text()));
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("request", (request) => request.url().startsWith(file.href) || troubles.push(request.url()));
    await page.goto(file.href + hash);
  }

  const texts = (selector) => page.locator(`${selector}:visible`).allTextContents();
  const column = (number, selector = "") => texts(`td:nth-child(${number})${selector}`);
  const chosen = () => page.locator("article:visible").getAttribute("id");
  const focused = () => page.evaluate(() => document.activeElement.hash ?? document.activeElement.id);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };

  test("it opens on the first conflict, with its reason and its three versions", async () => {
    await open({ ...sample, warnings: ["mind the gap"] });
    expect(await texts("nav h2")).toEqual(["1 conflict", "1 warning", "4 moves", "2 combined places"]);
    expect(await texts(".reason")).toEqual([sample.conflicts[0].reason]);
    expect(await texts(".tokens")).toEqual(["5", "3", "10"]);
    expect(await texts("#warnings li")).toEqual(["mind the gap"]);
    expect(await texts("#settled li")).toEqual(["profile.go:6-7", "profile.go:11"]);
  });

  test("a conflict stands among the lines around it", async () => {
    const context = { above: "above();\n", below: "below();\n" };
    const texts = { base: "f(1);\n", ours: "f(2);\n", theirs: "f(3);\n" };
    await open({ ...EMPTY_REPORT, conflicts: [{ ...placeOf("a.js"), reason: "why", texts, context }] });
    expect(await column(3)).toEqual(["above();", "f(3);", "below();"]);
  });

  test("a repair shows the line without it and with it", async () => {
    const repair = {
      ...placeOf("a.js"),
      kind: "rename",
      description: "why",
      texts: { before: "f(a);\n", after: "f(b);\n" },
    };
    await open({ ...EMPTY_REPORT, repairs: [repair] });
    expect(await texts("nav h2")).toEqual(["1 repair"]);
    expect(await texts(".tokens")).toEqual(["a", "b"]);
  });

  test("a conflict leads to its move, and Back returns", async () => {
    await open(sample);
    await page.getByText("See the move").click();
    expect(await column(3, ".marker")).toEqual(["<<<<<<< ours", "=======", ">>>>>>> theirs"]);
    await page.goBack();
    await page.locator("#conflict-1").waitFor();
    expect(await chosen()).toBe("conflict-1");
  });

  test("a ribbon joins each source to its destination, and a click on it chooses the move", async () => {
    await open(sample);
    expect(await texts(".file.source b")).toEqual(["login.rs", "tide.go"]);
    expect(await texts(".file.destination b")).toEqual(["lockout.rs", "parse.go", "peak.go", "warning.go"]);
    expect(await page.locator(".band:visible").count()).toBe(4);
    await page.locator("#ribbon-move-2 .band").click();
    expect(await texts("article h2")).toEqual(["Move tide/tide.go:1-10 → tide/parse.go:1-10"]);
    expect(await texts(".tokens")).toEqual(['","', '";"', '";"']);
  });

  test("the result marks the edit's tokens and not the mover's, even with no final newline", async () => {
    const versions = { base: "f(a, 1)", moved: "f(b, 1)\n", edited: "f(a, 2)", result: "f(b, 2)" };
    await open(withMoves(moveOf("", "", { texts: versions })));
    expect(await texts("td")).toEqual(["f(a, 1)", "f(a, 2)", "f(b, 2)"]);
    expect(await texts(".tokens")).toEqual(["1", "2", "2"]);
  });

  test("a carriage return is shown only where it is the change", async () => {
    await open(withMoves(moveOf("one\r\ntwo\n", "one\r\ntwo\r\n")));
    expect(await column(2)).toEqual(["one", "twoU+000D"]);
  });

  test("a long section folds to its first line and its changes, and unfolds by keyboard", async () => {
    const base = Array.from({ length: 60 }, (_, line) => `step(${line});\n`).join("");
    await open(withMoves(moveOf(base, base.replace("step(30)", "leap(30)"))));
    expect((await column(2)).join("").match(/\d+/g).map(Number)).toEqual([0, 27, 28, 29, 30, 31, 32, 33]);
    await press("Tab", "j", "Enter", "Tab", "Enter");
    expect(await column(2)).toHaveLength(34);
  });

  test("the keyboard reaches every entry, and the list is one stop for Tab", async () => {
    await open(sample);
    await press("j", "ArrowDown", "j", "k");
    expect([await chosen(), await focused()]).toEqual(["move-2", "#move-2"]);
    expect(await page.locator('#lists a:not([tabindex="-1"])').count()).toBe(1);
    await press("End", "ArrowDown", "Enter");
    expect([await chosen(), await focused()]).toEqual(["move-4", "detail"]);
    await press("Escape", "Home");
    expect(await chosen()).toBe("conflict-1");
    await press("/", "p", "e", "a", "k", "Enter");
    expect([await chosen(), await texts("#matches")]).toEqual(["move-3", ["Showing 1 of 7"]]);
  });

  test("code, paths, labels, reasons and warnings are only ever text", async () => {
    const odd = `"'><img src=x></title></script><!--&amp;\u202e\x1b\udce9`;
    const spelt = `"'><img src=x></title></script><!--&amp;U+202EU+001BU+DCE9`;
    const place = placeOf(`${odd}/${odd}`);
    const conflict = { ...place, reason: odd, texts: { base: "", ours: odd, theirs: `${odd}!` } };
    const report = {
      moves: [moveOf(odd, `${odd} more`, { from: place, to: place })],
      repairs: [{ ...place, kind: "rename", description: odd, texts: { before: odd, after: `${odd}!` } }],
      conflicts: [conflict, { ...wholeFile(odd), reason: odd }],
      settled: [place],
      suggestions: [],
      warnings: [odd],
    };
    await open(report, { labels: { ours: odd, theirs: odd }, hash: "#move-1" });
    expect([await page.locator("img").count(), await page.locator("script").count()]).toEqual([0, 1]);
    expect(await column(1)).toEqual([spelt]);
    expect(await texts("h1 .branch")).toEqual([spelt, spelt]);
    expect(await texts("#warnings li")).toEqual([spelt]);
    expect(await texts("article h2 .place")).toEqual(Array(2).fill(`${spelt}/${spelt}:1-3`));
    expect(await page.content()).not.toMatch(/[\u202e\ufffd]/);
  });

  test("its policy refuses any script but its own", async () => {
    const render = (...input) => renderPage(...input).replace("</body>", "<script>document.title = 1</script></body>");
    await open(sample, { render });
    expect(await page.title()).toBe("Merge of fixes into main");
    expect(troubles.splice(0)).toEqual([expect.stringContaining("Content Security Policy")]);
  });

  test.each(["light", "dark"])("all its text has WCAG's AA contrast in %s", async (colorScheme) => {
    await open({ ...sample, warnings: ["mind\u200bthe gap"] }, { colorScheme, hash: "#move-1" });
    const { paper, faint } = await page.evaluate(measureContrast, 4.5);
    expect(faint).toEqual([]);
    expect(paper > 0.5).toBe(colorScheme === "light");
  });

  test("with 2,000 moves the chosen one is in view in the list and the picture", async () => {
    const moves = Array.from({ length: 2000 }, (_, at) =>
      moveOf(`limit(${at});\n`, `limit(${at + 1});\n`, {
        from: placeOf(`old/${Math.floor(at / 40)}.js`, 1 + 10 * at),
        to: placeOf(`new/${at % 300}.js`, 1 + 10 * at),
      }),
    );
    await open(withMoves(...moves));
    expect(await page.locator(".ribbon").count()).toBe(2000);
    await press("j", "End");
    expect(await texts(".chosen .tokens")).toEqual(["1999", "2000", "2000"]);
    for (const [part, frame] of [
      ["[aria-current]", "#lists"],
      [".chosen .destination rect", "#canvas"],
    ]) {
      const [inner, outer] = [await page.locator(part).boundingBox(), await page.locator(frame).boundingBox()];
      expect(Math.abs(inner.y + inner.height / 2 - outer.y - outer.height / 2), part).toBeLessThan(outer.height / 2);
    }
  });

  test("an empty report says that there is nothing to review", async () => {
    await open(EMPTY_REPORT);
    expect(await texts(".tally")).toEqual(["No conflicts"]);
    expect(await texts("h2")).toEqual(["No change had to follow moved code"]);
  });

  test("where scripts are blocked, links still choose", async () => {
    await open(sample, { javaScriptEnabled: false });
    expect(await chosen()).toBe("conflict-1");
    await page.locator('nav a[href="#move-3"]').click();
    expect(await chosen()).toBe("move-3");
  });

  test("its script survives bundling and minifying", async () => {
    const outfile = path.join(folder, "page.mjs");
    const entryPoints = [path.join(import.meta.dirname, "../src/report/html/page.ts")];
    await build({ entryPoints, outfile, bundle: true, minify: true, platform: "node", format: "esm" });
    await open(sample, { render: (await import(pathToFileURL(outfile).href)).renderPage });
    await press("/", "t", "i", "d", "e", "Enter", "j");
    expect(await chosen()).toBe("move-3");
  });
});
