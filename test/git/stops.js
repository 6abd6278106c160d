// A stop with two conflicts in one file, beside a change of theirs that is in no conflict.
import { expectExit, Repository } from "../support/repository.js";

export const job = ({ limit = 10, steps = [], fee = 30, name = "limit" } = {}) =>
  `def ${name}():\n    return ${limit}\n\n\ndef run(job):\n    job.load()\n${steps.map((step) => `    job.${step}()\n`).join("")}    job.save()\n\n\ndef rest():\n    pass\n\n\ndef fee():\n    return ${fee}\n`;

export const THEIRS = { limit: 11, steps: ["blur"], fee: 33 };
export const OURS = { limit: 12, steps: ["crop"] };

/** Each version is a map of files. `by` runs the command that stops. */
export function stopped([base, ours, theirs], by = (repo) => repo.run("theirs"), options = {}) {
  const repo = new Repository(
    [
      ["base", base],
      ["theirs", theirs, "base"],
      ["ours", ours, "base"],
    ],
    options,
  );
  expectExit(by(repo), 1);
  return repo;
}

export const jobs = (convert = (text) => text) => [{}, OURS, THEIRS].map((own) => ({ "job.py": convert(job(own)) }));
export const byGit = (repo) => repo.tryGit("merge", "theirs");
export const statusOf = (repo) => JSON.parse(repo.run("--status", "--json").stdout);
