/** Each side adds a database migration, and their framework would refuse the two together. */

import type { Fault } from "../merge/fault.js";
import { migrationAt } from "../syntax/migrations.js";
import { folderOf } from "../syntax/modules/rules.js";
import { groupBy } from "../text/collections.js";
import type { Side } from "../text/sides.js";
import { seenFrom } from "../text/sides.js";

export interface AddedFile {
  readonly path: string;
  readonly side: Side;
  readonly text: string;
}

/** For each file at fault, its whole text as a fault. */
export function clashingMigrations<File extends AddedFile>(added: readonly File[]): Map<File, Fault> {
  const claims = added.flatMap((file) => {
    const migration = migrationAt(file.path, file.text);
    return migration?.claims.map((claim) => ({ file, migration, claim })) ?? [];
  });
  const faults = new Map<File, Fault>();
  for (const group of groupBy(claims, ({ migration, claim }) => `${migration.root}\0${claim}`).values())
    for (const { file, migration, claim } of group) {
      const rival = group.findLast((other) => other.file.side !== file.side);
      if (!rival || group.findLast((other) => other.file.side === file.side)?.file !== file) continue;
      const isDoubt =
        folderOf(file.path) !== folderOf(rival.file.path) || !(migration.isCertain && rival.migration.isCertain);
      const reason = `this and ${rival.file.path} are both new, and both take ${claim}, which ${migration.framework} ${isDoubt ? "may refuse" : "refuses"}`;
      faults.set(file, {
        start: 0,
        end: file.text.length,
        reason,
        isDoubt,
        sides: () => seenFrom(file.side, "", file.text, ""),
      });
    }
  return faults;
}
