/** Turns the bytes of the changed files into the texts that the engine works on. */

import { diffsOf } from "../diff/text-diff.js";
import type { Freeze } from "../findings/finding.js";
import type { TextFile } from "../propagate/file.js";
import type { Documents } from "../syntax/documents.js";
import { isLockFile } from "../syntax/lock-files.js";
import { type Form, openVersions, withoutForm } from "../text/form.js";
import type { Pair } from "../text/sides.js";
import { pairOf, type Sides, sidesOf } from "../text/sides.js";

export interface FileInput {
  /** The file's name in the result. */
  readonly path: string;
  /** Its name in each version, which differ after a rename. */
  readonly paths: Sides<string>;
  readonly bytes: Sides<Uint8Array | undefined>;
  /** The caller has a result for it already, which stands unless an edit moves into or out of the file. */
  readonly isMerged: boolean;
  /** That result, if it is not simply one side's. */
  readonly merged?: Uint8Array;
  /** The caller's conflicts, if it has some: the file with each side's halves, and their size. */
  readonly conflictedByGit?: () => { readonly halves: Pair<Uint8Array>; readonly linesInConflict: number } | undefined;
  /** Why the file must not be changed. It is still searched for moved code. */
  readonly frozen?: Freeze;
  /** The caller has a conflict for it, which stands unless a suggestion is accepted. */
  readonly keepsGitConflict?: boolean;
  /** It is new, and Git put it in the folder to which the other side moved its neighbours. */
  readonly isRelocated?: boolean;
  readonly markerSize?: number;
  /** Its language, if its name is not to tell that. */
  readonly language?: string;
}

export interface OpenFile extends TextFile {
  readonly input: FileInput;
  readonly form: Form;
  /** The text of `input.merged`. */
  readonly mergedByGit?: string;
}

/** Decodes the files that are text. */
export function openFiles(inputs: readonly FileInput[], documents: Documents): OpenFile[] {
  return inputs.flatMap((input) => {
    const opened = openVersions(input.bytes);
    if (!opened) return [];
    const { texts, form } = opened;
    documents.introduce(
      [input.path, ...Object.values(input.paths)],
      input.language,
      Object.values(texts).filter((text) => !!text) as string[],
    );
    const diffs = diffsOf(
      documents.of(input.path, texts.base ?? ""),
      pairOf((side) => texts[side] ?? ""),
    );
    return {
      input,
      form,
      diffs,
      mergedByGit: input.merged && withoutForm(input.merged, form),
      paths: input.paths,
      frozen: input.frozen,
      isGenerated: isLockFile(input.path),
      charset: form.charset,
      exists: sidesOf((version) => texts[version] !== undefined),
    };
  });
}
