import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { parseTuning } from "../src/cli/tuning.ts";
import { mergeTrees } from "../src/index.ts";
import { FORMS, inForm, loosely, readScenario } from "./support/scenario-files.js";

const folder = path.join(import.meta.dirname, "scenarios");

function play(scenario, formName, swapped) {
  const form = FORMS[formName];
  const where = `${formName}${swapped ? ", sides swapped" : ""}`;
  const [ours, theirs] = swapped ? [scenario.right, scenario.left] : [scenario.left, scenario.right];
  const [flag, value] = scenario.args;
  const options = flag === "--accept" ? { accept: true } : flag ? parseTuning(flag.slice(2), value) : {};
  const { clean, files, report } = mergeTrees(
    ...[scenario.base, ours, theirs].map((tree) => inForm(tree, form)),
    options,
  );
  const texts = (tree) => Object.fromEntries([...tree].map(([name, bytes]) => [name, form.decode(Buffer.from(bytes))]));

  expect(report.warnings.join(), where).not.toContain("internal error");
  const said = [
    ...report.warnings.map((warning) => `warning: ${warning}`),
    ...report.conflicts.map(({ reason }) => reason),
    ...[...report.repairs, ...report.suggestions].map(({ description }) => description),
  ];
  if (scenario.outcome === "conflict")
    expect([...scenario.kinds, ...scenario.says], "a conflict's reason must be checked").not.toEqual([]);
  for (const kind of scenario.kinds)
    expect(
      report.conflicts.map((own) => own.kind),
      where,
    ).toContain(kind);
  for (const text of scenario.says)
    expect(
      [text, form.rewrite(text)].some((own) => said.join("\n").includes(own)),
      `${where}: ${said} lacks ${text}`,
    ).toBe(true);
  for (const text of scenario.neverSays) expect(said.join("\n"), where).not.toContain(text);
  const isWarned = scenario.orWarns && report.warnings.some((warning) => warning.includes(scenario.orWarns));
  if (isWarned && clean && report.repairs.length === 0) return;
  if (scenario.outcome === "clean" || (scenario.outcome === "either" && clean)) {
    expect(report.conflicts, where).toEqual([]);
    const inOrder = (text) =>
      swapped && scenario.isOursFirst
        ? text
            .split(/,?\r?\n/)
            .sort()
            .join("\n")
        : text;
    const compared = (tree) =>
      Object.fromEntries(
        Object.entries(texts(tree)).map(([name, text]) => [
          name,
          scenario.isLoose ? loosely(name, inOrder(text)) : inOrder(text),
        ]),
      );
    expect(compared(files), where).toEqual(compared(inForm(scenario.expect, form)));
    return;
  }
  expect(clean, `${where}: merged cleanly, but needs a person`).toBe(false);
  const conflicted = [...new Set(report.conflicts.map((conflict) => conflict.path))];
  if (scenario.conflictIn.length > 0) expect(conflicted.sort(), where).toEqual(scenario.conflictIn.toSorted());
  const everything = Object.values(texts(files)).join("\n");
  for (const text of scenario.keeps) expect(everything, where).toContain(form.rewrite(text));
  for (const text of scenario.once) expect(everything.split(form.rewrite(text)), `${where}: ${text}`).toHaveLength(2);
  for (const line of scenario.lacksLines) expect(everything.split(/\r?\n/), where).not.toContain(form.rewrite(line));
}

for (const name of fs
  .readdirSync(folder, { recursive: true })
  .filter((file) => file.endsWith(".txt"))
  .sort()) {
  test(name.replace(/\.txt$/, ""), () => {
    const scenario = readScenario(path.join(folder, name));
    for (const form of scenario.forms) for (const swapped of [false, true]) play(scenario, form, swapped);
  });
}
