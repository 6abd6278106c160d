/** Every kind of claim that a file can make. */

import type { ClaimRule } from "./claim.js";
import { alembicMigrations, djangoMigrations } from "./migration-graphs.js";
import { numberedMigrations } from "./numbered-migrations.js";
import { packages } from "./packages.js";
import { terraform } from "./terraform.js";

export const CLAIM_RULES: readonly ClaimRule[] = [
  packages,
  terraform,
  numberedMigrations,
  djangoMigrations,
  alembicMigrations,
];

/** Its path alone shows that a file must be read, whatever else the merge holds. */
export const mayClaimByPath = (path: string): boolean =>
  CLAIM_RULES.some((rule) => rule.scopeOf(path, undefined) !== undefined);
