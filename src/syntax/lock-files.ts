import { Lines } from "../text/lines.js";

const GENERATED =
  /(?:[.-]lock(?:\.(?:json|ya?ml|hcl))?|\.lockfile|\.locked|npm-shrinkwrap\.json|Package\.resolved|(?:sha\d*|md5|check)sums?(?:\.txt)?|\.(?:sha\d+|md5))$/i;

/** Lock files and checksum lists: their lines depend on each other, so only whole untouched runs of lines may merge. */
export const isLockFile = (path: string): boolean => GENERATED.test(path);

const PACKAGE_MANAGERS: Readonly<Record<string, string>> = {
  "package-lock.json": "npm install",
  "npm-shrinkwrap.json": "npm install",
  "yarn.lock": "yarn install",
  "pnpm-lock.yaml": "pnpm install",
  "Cargo.lock": "cargo check",
  "poetry.lock": "poetry lock",
  "uv.lock": "uv lock",
};

/** The command that brings a lock file up to date, for those whose entries can be read. */
export function packageManagerOf(path: string): string | undefined {
  const name = path.slice(path.lastIndexOf("/") + 1);
  return Object.hasOwn(PACKAGE_MANAGERS, name) ? PACKAGE_MANAGERS[name] : undefined;
}

/** A line of a lock file, with the blank lines above it and the entries under it. */
export interface LockEntry {
  readonly key: string;
  /** Its key without any version. */
  readonly name: string;
  readonly head: string;
  readonly entries: readonly LockEntry[];
  readonly tail: string;
  /** `version`: it tells which release the entry around it is. `digest`: it is a hash of the whole manifest. */
  readonly role?: "version" | "digest";
}

const TABLE = /^\[(?!package\.|\[package\.)/;

/** Programs write these files, always in one layout, so indentation and TOML's headings tell their structure. */
export function readLockFile(text: string): LockEntry {
  const isJson = text.startsWith("{");
  const lines = new Lines(isJson ? text.replace(/,$/gm, "") : text);
  const levelOf = (line: number): number =>
    TABLE.test(lines.line(line)) ? -2 : lines.line(line).startsWith("[") ? -1 : lines.depth(line);
  let next = 0;
  const entriesBelow = (level: number): LockEntry[] => {
    const entries: LockEntry[] = [];
    for (
      let line = lines.filledFrom(next);
      line < lines.count && levelOf(line) > level;
      line = lines.filledFrom(next)
    ) {
      const [content, head] = [lines.content(line), lines.slice({ start: next, end: line + 1 })];
      next = line + 1;
      const inner = entriesBelow(levelOf(line));
      const tail = /[[{]$/.test(content) && /^[\]}]/.test(lines.content(next)) ? lines.line(next++) : "";
      const fields = content.startsWith("[[") ? inner.filter(({ key }) => /^(?:name|version|source)$/.test(key)) : [];
      const own = /^("[^"]*"|[^\s"{]+?)(?:: | = | (?="))/.exec(content)?.[1] ?? content;
      const key = fields.length > 0 ? fields.map((field) => field.head.trim()).join(" ") : own;
      const role = /^"?version"?$/.test(key) ? "version" : key === "content-hash" ? "digest" : undefined;
      entries.push({ key, name: key.replace(/(?<=[^"'/])@.*| version = .*/, ""), head, entries: inner, tail, role });
    }
    return entries;
  };
  const entries = entriesBelow(-3);
  return { key: "", name: "", head: "", entries, tail: lines.slice({ start: next, end: lines.count }) };
}

export function writeLockFile(root: LockEntry): string {
  const textOf = ({ head, entries, tail }: LockEntry): string => head + entries.map(textOf).join("") + tail;
  const text = textOf(root);
  return text.startsWith("{") ? text.replace(/(?<![[{])\n(?=[ \t]*[^\s\]}])/g, ",\n") : text;
}
