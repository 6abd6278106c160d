// If both sides build, the merge builds, or conflicts, or warns. Each language's own toolchain is the judge.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { mergeTrees } from "../../src/index.ts";
import { needs } from "../support/installed.js";
import { checkLaw } from "../support/laws.js";
import { go } from "../support/projects/go.js";
import { node, typescript } from "../support/projects/javascript.js";
import { projectMerges } from "../support/projects/model.js";
import { python } from "../support/projects/python.js";
import { rust } from "../support/projects/rust.js";

/** `npm run fuzz` makes that over 500. */
const RUNS = 17;
/** Giving up keeps the promise too, so most cases must be repaired. */
const MIN_SHARE_REPAIRED = 0.7;

/** What the toolchain holds against the files, or nothing. */
function complaintsOf(toolchain, layout, files) {
  const top = mkdtempSync(join(tmpdir(), "project-"));
  try {
    for (const [path, text] of files) {
      mkdirSync(dirname(join(top, path)), { recursive: true });
      writeFileSync(join(top, path), text);
    }
    const { folder = "", line, env } = toolchain.command(layout, [...files.keys()]);
    const run = spawnSync(line[0], line.slice(1), { cwd: join(top, folder), env: { ...process.env, ...env } });
    return run.status === 0 ? "" : `exit ${run.status}\n${run.stdout}${run.stderr}`;
  } finally {
    rmSync(top, { recursive: true });
  }
}

test.for([go, rust, typescript, node, python])("a clean merge builds in $name", (toolchain, context) => {
  needs(context, toolchain.probe);
  const counts = { cases: 0, repaired: 0 };
  const law = fc.property(projectMerges(toolchain.layouts), (projects) => {
    const [base, ours, theirs] = [projects.base, projects.ours, projects.theirs].map(toolchain.render);
    const complaints = (files) => complaintsOf(toolchain, projects.base.layout, files);
    expect([ours, theirs].map(complaints), "both sides build").toEqual(["", ""]);

    const { files, report } = mergeTrees(base, ours, theirs);
    counts.cases++;
    if (report.conflicts.length + report.warnings.length > 0) return;
    expect(complaints(files)).toBe("");
    if (report.repairs.length > 0) counts.repaired++;
  });
  checkLaw(law, RUNS);
  expect(counts.repaired / counts.cases).toBeGreaterThanOrEqual(MIN_SHARE_REPAIRED);
});
