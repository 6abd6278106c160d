/** Repairs, suggestions and shortfalls, as sentences. */

import type { Change, Renaming } from "../../findings/changes.js";
import type { Shortfall, SizeLimit } from "../../findings/shortfalls.js";
import { counted } from "../phrases.js";
import { describeImport } from "./name-reasons.js";
import type { Voice } from "./voice.js";
import { code } from "./voice.js";

const MIB = 1024 * 1024;

const WHY_DROPPED = {
  unused: "nothing here uses now",
  gone: "is gone and no longer used",
  "declared-here": "is now declared here",
};

const isNow = ({ from, to }: Renaming): string => `${code(from)} is now ${code(to)}`;

export function describeChange(change: Change): string {
  switch (change.kind) {
    case "renamed":
      return isNow(change);
    case "package-renamed":
      return `the package ${isNow(change)}`;
    case "guessed-name":
      return `write ${code(change.to)} for ${code(change.from)}`;
    case "imported":
      return `${change.respelled ? `${isNow(change.respelled)}, and ` : ""}imported ${describeImport(change.item)}`;
    case "import-changed":
      return `the import of ${describeImport(change.from)} is now of ${describeImport(change.to)}`;
    case "import-kept":
      return `kept the import of ${change.items.map(describeImport).join(" and ")}, which ${code(change.name)} comes from`;
    case "import-dropped":
      return `dropped the import of ${describeImport(change.item)}, which ${WHY_DROPPED[change.why]}`;
    case "helper-moved":
      return `brought ${code(change.name)} along from ${change.from}, since only this code uses it`;
    case "duplicate-dropped":
      return `dropped the second ${JSON.stringify(change.name)}, which both sides added`;
    case "both-applied":
      return "apply both sides' changes";
    case "higher-version":
      return "take the higher version";
    case "lines-kept": {
      const kept = change.first ? `keep both, ${change.first} first` : "keep only the new lines";
      return change.raisesVersion ? `take the higher version, and ${kept}` : kept;
    }
    case "entries-merged":
      return `merge it by entries, and then run "${change.command}"`;
  }
}

const describeLimit = ({ of, bytes }: SizeLimit): string =>
  of === "file"
    ? `is larger than ${bytes / MIB} MiB`
    : `does not fit the limit of ${bytes / MIB} MiB of text in one merge`;

export function describeShortfall(shortfall: Shortfall, { names }: Voice): string {
  switch (shortfall.kind) {
    case "too-many-lines":
      return `${shortfall.path} has over a million lines, so it was not checked for doubled or misplaced entries`;
    case "not-parsed":
      return `${shortfall.path} was read as plain text, since ${shortfall.cause}`;
    case "grammar-failed":
      return `the grammar for ${shortfall.language} failed (${shortfall.cause}), so such files were read as plain text`;
    case "too-much-changed":
      return `${names[shortfall.by]} changed more than ${shortfall.bytes / MIB} MiB of text, so its moves were not followed`;
    case "too-large":
      return `${shortfall.path} ${describeLimit(shortfall.limit)}, so it ${shortfall.isMergedByGit ? "got Git's line merge" : "was not merged"}`;
    case "changed-files-absent":
      return `${counted(shortfall.count, "changed file")} could not be fetched into this partial clone, so moves and names were not followed there`;
    case "needed-files-absent":
      return `some names were not checked, since this partial clone lacks ${counted(shortfall.count, "file")} that they depend on`;
    case "change-lost":
      return `a change would have been lost from ${shortfall.paths.join(", ")}, so Git's own result stands there`;
    case "internal-error":
      return `internal error (${shortfall.cause}); merged by lines as Git does, with no moves followed`;
  }
}
