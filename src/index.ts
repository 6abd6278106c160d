/** The library. Everything exported here is a promise to its users, so it stays small. */

import { mergeWholeTrees } from "./engine/merge-trees.js";
import type { EngineOptions } from "./engine/settings.js";
import { NAME_MODES } from "./engine/settings.js";
import { installedGrammars } from "./grammars/installed.js";
import { checkSettings, type MatchSettings } from "./match/settings.js";
import { DEFAULT_MARKERS } from "./merge/marker-style.js";
import { publicReport, type Report } from "./report/report.js";
import { Documents } from "./syntax/documents.js";
import { asBuffer, canEncode } from "./text/encoding.js";
import { type Sides, sidesOf, type Version } from "./text/sides.js";

export type { Report };

export interface MergeOptions extends Partial<MatchSettings> {
  /** As Git's `merge.conflictStyle`. The default is `merge`. */
  readonly conflictStyle?: "merge" | "diff3" | "zdiff3";
  /** The names on conflict markers. The defaults are `base`, `ours` and `theirs`. */
  readonly labels?: Partial<Sides<string>>;
  /** What to do about a name that the other side renamed, moved or deleted. The default is `repair`. */
  readonly names?: "repair" | "check" | "off";
  /** Apply the suggestions, which are likely but not proved. The default is false. */
  readonly accept?: boolean;
}

export interface TextMergeOptions extends MergeOptions {
  /** The file's name, which tells its language. Without one the text is merged as plain text. */
  readonly path?: string;
}

/** Maps each file's path, with `/` between folders, to its bytes. A string stands for its UTF-8 bytes. */
export type Tree = ReadonlyMap<string, Uint8Array | string>;

export interface TreeMerge {
  /** True when there are no conflicts. */
  readonly clean: boolean;
  /** Every file of the result. One in conflict holds Git's markers. */
  readonly files: Map<string, Uint8Array>;
  readonly report: Report;
}

export interface TextMerge {
  /** True when there are no conflicts. */
  readonly clean: boolean;
  /** The result, with Git's markers around any conflict. */
  readonly text: string;
  /** Its places all have the path that was given, or else `text`. */
  readonly report: Report;
}

function bytesOf(content: unknown, name: string): Uint8Array {
  if (content instanceof Uint8Array) return content;
  if (typeof content !== "string") throw new TypeError(`${name} must be a string or a Uint8Array`);
  if (!canEncode(content, "utf-8"))
    throw new TypeError(`${name} holds half of a surrogate pair, which UTF-8 cannot represent`);
  return Buffer.from(content);
}

function checkedTree(tree: Tree, version: Version): Map<string, Uint8Array> {
  if (typeof tree?.get !== "function") throw new TypeError(`${version} must be a Map of paths to contents`);
  const files = new Map<string, Uint8Array>();
  for (const [path, content] of tree) {
    if (typeof path !== "string") throw new TypeError(`the paths in ${version} must be strings`);
    files.set(path, bytesOf(content, `${path} in ${version}`));
  }
  return files;
}

function checkedOptions(options: MergeOptions): EngineOptions {
  if (typeof options !== "object" || options === null) throw new TypeError("options must be an object");
  const { conflictStyle: style = "merge", names = "repair", accept = false } = options;
  if (typeof accept !== "boolean") throw new TypeError("accept must be true or false");
  if (!NAME_MODES.includes(names)) throw new RangeError(`names must be repair, check or off, not ${names}`);
  if (!["merge", "diff3", "zdiff3"].includes(style))
    throw new RangeError(`conflictStyle must be merge, diff3 or zdiff3, not ${style}`);
  const labels = sidesOf((version) => {
    const label = options.labels?.[version] ?? version;
    if (typeof label !== "string" || /[\r\n\0]/.test(label))
      throw new TypeError(`the label for ${version} must be one line of text`);
    return label;
  });
  return {
    settings: { ...checkSettings(options), names, accepts: accept },
    documents: new Documents(installedGrammars),
    markers: { ...DEFAULT_MARKERS, style, labels },
  };
}

/** Merges two trees that descend from `base`, following code that moved within and between files. */
export function mergeTrees(base: Tree, ours: Tree, theirs: Tree, options: MergeOptions = {}): TreeMerge {
  const given = { base, ours, theirs };
  const trees = sidesOf((version) => checkedTree(given[version], version));
  const { files, report } = mergeWholeTrees(trees, checkedOptions(options));
  return { clean: report.conflicts.length === 0, files, report: publicReport(report) };
}

/** Merges two versions of one text that descend from `base`, following code that moved within it. */
export function mergeText(base: string, ours: string, theirs: string, options: TextMergeOptions = {}): TextMerge {
  for (const [version, text] of Object.entries({ base, ours, theirs })) {
    if (typeof text !== "string") throw new TypeError(`${version} must be a string; mergeTrees takes bytes`);
  }
  const path = options?.path ?? "text";
  if (typeof path !== "string") throw new TypeError("path must be a string");
  const treeOf = (text: string): Tree => new Map([[path, text]]);
  const { clean, files, report } = mergeTrees(treeOf(base), treeOf(ours), treeOf(theirs), options);
  return { clean, text: asBuffer(files.get(path) as Uint8Array).toString(), report };
}
