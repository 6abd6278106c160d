import type { SizeLimit } from "../findings/shortfalls.js";

const MIB = 1024 * 1024;

/** A larger file gets Git's line merge. Three versions and a result of this size fit a 512 MiB heap. */
export const MAX_FILE_BYTES = 64 * MIB;

/** All versions of all changed files together. Files that do not fit get Git's line merge, the largest first. */
export const MAX_TOTAL_BYTES = 256 * MIB;

/** What one side removed and added, together: enough to move some 800,000 short lines. Matching takes 10 bytes of memory a character. */
export const MAX_MATCHED_CHARACTERS = 48 * MIB;

/** Picks the files that are over the limits, and says why. `sizes` gives each file's distinct versions, in bytes. */
export function overLimits<T>(sizes: ReadonlyMap<T, readonly number[]>): Map<T, SizeLimit> {
  const refused = new Map<T, SizeLimit>();
  let total = 0;
  const totals = [...sizes].map(([file, versions]) => ({ file, versions, size: versions.reduce((a, b) => a + b, 0) }));
  for (const { file, versions, size } of totals.sort((a, b) => a.size - b.size)) {
    if (versions.some((bytes) => bytes > MAX_FILE_BYTES)) refused.set(file, { of: "file", bytes: MAX_FILE_BYTES });
    else if (total + size > MAX_TOTAL_BYTES) refused.set(file, { of: "merge", bytes: MAX_TOTAL_BYTES });
    else total += size;
  }
  return refused;
}
