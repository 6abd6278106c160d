/**
 * Gives Git the attributes of a commit, where there is no checkout to read them from. All its `.gitattributes` files
 * are put into one, which stands in for the user's global file.
 *
 * The commit may be a stranger's, so it can name no driver or filter: only attributes that run nothing are kept.
 */

import fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileNameOf, folderOf } from "../syntax/modules/rules.js";
import { alwaysQuoted, decodeName, encodeName } from "../text/byte-names.js";
import { readBlobs, regularFilesIn } from "./objects.js";
import type { Repository } from "./repository.js";
import type { Git } from "./run.js";

const INERT =
  /^[-!]?(?:binary|text|eol|conflict-marker-size|linguist-language)(?:=|$)|^(?:[-!]?merge|merge=(?:text|binary|union))$/;
const NAMES_A_PROGRAM = /^[-!]?(?:merge|filter|diff)(?:=|$)/;
/** No driver has this name, so Git merges such a file as text, and we leave it to Git. */
const UNKNOWN_DRIVER = "merge=kinetic-no-driver";

/** Any other word may be one of the file's own macros, whose definition is sifted likewise. */
function sifted(attribute: string): string | [] {
  if (INERT.test(attribute) || !NAMES_A_PROGRAM.test(attribute)) return attribute;
  return attribute.startsWith("merge=") ? UNKNOWN_DRIVER : [];
}

/** A line of the file in `folder`, as it reads from the top. */
function fromTop(line: string, folder: string): string | [] {
  const [, inQuotes, bare, rest] = /^\s*(?:"((?:[^"\\]|\\.)*)"|([^\s#]\S*))(.*)/.exec(line) ?? [];
  const pattern = inQuotes ?? bare?.replace(/["\\]/g, "\\$&");
  if (pattern === undefined) return [];
  const attributes = rest.split(/\s+/).filter(Boolean).flatMap(sifted).join(" ");
  if (pattern.startsWith("[attr]")) return folder === "" ? `${pattern} ${attributes}` : [];
  const prefix = alwaysQuoted(`/${folder.replace(/[*?[\\]/g, "\\$&")}${folder && "/"}`).slice(1, -1);
  const isAnchored = pattern.slice(0, -1).includes("/");
  return `"${prefix}${isAnchored ? pattern.replace(/^\//, "") : `**/${pattern}`}" ${attributes}`;
}

async function attributesOf(git: Git, commit: string): Promise<string> {
  const files = [...(await regularFilesIn(git, commit))].filter(([name]) => fileNameOf(name) === ".gitattributes");
  const blobs = await readBlobs(
    git,
    files.map(([, id]) => id),
  );
  // The later line wins, as the deeper file does.
  return files
    .sort(([a], [b]) => a.length - b.length)
    .flatMap(([name, id]) =>
      decodeName(blobs.get(id) as Buffer)
        .split("\n")
        .flatMap((line) => fromTop(line, folderOf(name))),
    )
    .join("\n");
}

export async function withAttributesOf<T>(
  { git, isBare }: Repository,
  commit: string,
  work: (git: Git) => Promise<T>,
): Promise<T> {
  if (!isBare) return work(git);
  const attributes = await attributesOf(git, commit);
  if (attributes === "") return work(git);
  const folder = fs.mkdtempSync(path.join(tmpdir(), "kinetic-attributes-"));
  try {
    const file = path.join(folder, "attributes");
    fs.writeFileSync(file, encodeName(`${attributes}\n`));
    return await work(git.withSettings([`core.attributesFile=${file}`]));
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
