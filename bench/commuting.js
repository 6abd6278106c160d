// One side is a real commit. The other is a mechanical change of that commit's parent: a renaming, a formatter's run or
// an extraction. The same change, made after the commit, is the right answer.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { remove, run } from "../scripts/scratch-repo.js";
import { UsageError } from "./command-line.js";
import { AS_BYTES, gitBytes, gitMerge, textsOf } from "./trees.js";

const fieldsOf = (listing) => listing.split("\0").filter(Boolean);
const changedPaths = (repo, a, b, ...options) =>
  fieldsOf(gitBytes(repo, ["diff-tree", "-r", "-z", "--name-only", ...options, a, b]));
const mentioning = (repo, rev, word, glob) =>
  fieldsOf(
    run(repo, ["git", "grep", "-I", "-l", "-z", "-w", "-F", "-e", word, rev, "--", ...glob], AS_BYTES).stdout,
  ).map((name) => name.slice(rev.length + 1));

/** `rev`'s tree with these texts in it. An undefined text removes the file. */
export function treeWith(repo, rev, texts) {
  const modes = new Map(
    fieldsOf(gitBytes(repo, ["ls-tree", "-r", "-z", rev])).map((row) => [row.split("\t")[1], row.slice(0, 6)]),
  );
  const changes = Object.entries(texts).map(([name, text]) =>
    text === undefined
      ? `D ${name}\n`
      : `M ${modes.get(name) ?? "100644"} inline ${name}\ndata ${text.length}\n${text}\n`,
  );
  const head = `commit refs/heads/scratch\ncommitter Test <test@example.invalid> 1700000000 +0000\ndata 0\nfrom ${gitBytes(repo, ["rev-parse", rev]).trim()}\n`;
  gitBytes(repo, ["fast-import", "--quiet", "--force"], { input: Buffer.from(head + changes.join(""), "latin1") });
  return gitBytes(repo, ["rev-parse", "scratch^{tree}"]).trim();
}

/** Like a search and replace over the sources. A class that has a file of its own takes the file along. */
function renamed(repo, rev, { word, to, extensions }) {
  const names = mentioning(
    repo,
    rev,
    word,
    extensions.map((extension) => `*.${extension}`),
  );
  const texts = {};
  for (const [name, text] of Object.entries(textsOf(repo, rev, names))) {
    texts[name] = undefined;
    texts[name.replace(`/${word}.java`, `/${to}.java`)] = text.replace(new RegExp(`\\b${word}\\b`, "g"), to);
  }
  return texts;
}

const FORMATTERS = {
  prettier: {
    files: /\.[jt]s$/,
    command: ["prettier", "--no-config", "--no-editorconfig", "--log-level=silent", "--write"],
  },
  black: {
    files: /\.py$/,
    command: ["black", "--quiet", "--line-length=100", "--skip-magic-trailing-comma", "--workers=1"],
  },
  "clang-format": {
    files: /\.(c|h|java)$/,
    command: ["clang-format", "-i", "--style={BasedOnStyle: Google, SortIncludes: false, BreakStringLiterals: false}"],
  },
};

/** Formats several sets of texts in one run. Undefined if the formatter cannot read one of them. */
function formatted(formatter, ...sets) {
  const [program, ...options] = FORMATTERS[formatter].command;
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "merge-format-"));
  const files = sets.flatMap((texts, set) =>
    Object.keys(texts).map((name, at) => ({ set, name, file: `${set}-${at}${path.extname(name)}` })),
  );
  for (const { set, name, file } of files) fs.writeFileSync(path.join(folder, file), sets[set][name], "latin1");
  const formatting = spawnSync(program, [...options, ...files.map(({ file }) => file)], { cwd: folder });
  const results = sets.map(() => ({}));
  for (const { set, name, file } of files) results[set][name] = fs.readFileSync(path.join(folder, file), "latin1");
  remove(folder);
  if (formatting.error) throw new UsageError(`this list needs ${program} on the PATH`);
  return formatting.status === 0 ? results : undefined;
}

function askPython(...requests) {
  const input = requests.map((request) => `${JSON.stringify(request)}\n`).join("");
  const python = spawnSync("python3", [path.join(import.meta.dirname, "extract.py")], {
    input,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  if (python.status !== 0) throw new UsageError(`python3 failed: ${python.error?.message ?? python.stderr}`);
  return python.stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

const extractionRequest = (repo, rev, { file, name }) => ({
  files: textsOf(repo, rev, mentioning(repo, rev, name, ["*.py"])),
  file,
  name,
});

/** For each suite, the texts that the change writes over the commit's parent, and over the commit. */
const CHANGES = {
  renamings: (repo, row, revs) => revs.map((rev) => renamed(repo, rev, row)),
  reformattings(repo, { formatter }, revs) {
    const names = changedPaths(repo, ...revs, "--diff-filter=M").filter((name) =>
      FORMATTERS[formatter].files.test(name),
    );
    return formatted(formatter, ...revs.map((rev) => textsOf(repo, rev, names)));
  },
  extractions: (repo, row, revs) =>
    askPython(...revs.map((rev) => extractionRequest(repo, rev, row))).map(({ files }) => files),
};

export const COMMUTING_SUITES = Object.keys(CHANGES);

/** A commit, and a sibling of it that has `tree`. Which is ours varies with the commit. */
export function againstChange(repo, commit, tree) {
  const changed = gitBytes(repo, ["commit-tree", "-p", `${commit}^`, "-m", "Refactor", tree]).trim();
  return Number.parseInt(commit[0], 16) % 2 ? { ours: commit, theirs: changed } : { ours: changed, theirs: commit };
}

/** Undefined if the change cannot be made. A `namesake` commit declares a thing of its own by the renamed name, and keeps it. */
export function buildCommuting(repo, row) {
  const { commit } = row;
  const [before, after] = CHANGES[row.suite](repo, row, [`${commit}^`, commit]) ?? [];
  if (!before || !after) return undefined;
  const { ours, theirs } = againstChange(repo, commit, treeWith(repo, `${commit}^`, before));
  return {
    ours,
    theirs,
    row,
    expected: row.kind === "namesake" ? gitMerge(repo, ours, theirs).tree : treeWith(repo, commit, after),
  };
}

const sameTexts = (names, a, b, plain) =>
  names.every((name) => name in a && name in b && plain(a[name]) === plain(b[name]));
const squeezed = (text) => text.replace(/\s+/g, "");

const VERDICTS = {
  renamings(_repo, { row }, names, want, got) {
    if (sameTexts(names, want, got, squeezed)) return "equivalent";
    const isStale =
      row.kind !== "namesake" && sameTexts(names, want, got, (text) => squeezed(text.replaceAll(row.to, row.word)));
    return isStale ? "broken" : "wrong";
  },
  reformattings(_repo, { row }, names, want, got) {
    const again = formatted(row.formatter, got)?.[0];
    // A formatter keeps some line breaks that it finds, and with them trailing commas, backslashes and the marks of wrapped comments.
    const plain = (text) => squeezed(text.replace(/^\s*(\*|\/\/|#)|\\$/gm, "")).replace(/,(?=[)\]}])/g, "");
    return again && sameTexts(names, want, again, plain) ? "equivalent" : "wrong";
  },
  extractions(repo, { row, expected }, names, _want, _got, tree) {
    const modules = [row.file, row.file.replace(/\.py$/, "_parts.py")];
    const involved = [...new Set([...names, ...modules])];
    const [want, got] = askPython(...[expected, tree].map((rev) => ({ files: textsOf(repo, rev, involved) })));
    // A new helper may stay in the old module or go along to the new one.
    const blocksOf = ({ code }) =>
      involved
        .flatMap((name) =>
          (code[name] ?? [])
            .join("\n")
            .split(/\n(?=\S)/)
            .map((block) => (modules.includes(name) ? block : name + block)),
        )
        .filter(Boolean)
        .sort()
        .join("\n");
    if (got.error || blocksOf(want) !== blocksOf(got)) return "wrong";
    return got.unresolved.every((name) => want.unresolved.includes(name)) ? "equivalent" : "broken";
  },
};

export const warnsOf = (output, word) =>
  output.split("\n").some((line) => /warning/i.test(line) && new RegExp(`\\b${word}\\b`).test(line));

/** `equivalent` differs only in layout or in how imports are written. `broken` has the right code, but a name that is not there. */
export function judgeCommuting(repo, sides, { tree, conflicts, output }) {
  if (conflicts.length > 0) return { verdict: "conflict", note: conflicts.join(" ") };
  const names = changedPaths(repo, sides.expected, tree);
  if (names.length === 0) return { verdict: "exact" };
  const verdict = VERDICTS[sides.row.suite](
    repo,
    sides,
    names,
    textsOf(repo, sides.expected, names),
    textsOf(repo, tree, names),
    tree,
  );
  if (verdict === "broken" && sides.row.word && warnsOf(output, sides.row.word)) return { verdict: "warned" };
  return { verdict, note: verdict === "equivalent" ? undefined : names.join(" ") };
}
