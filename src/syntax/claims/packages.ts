/** A package has each top-level name once. Only the files of one folder are compared, since another may be another program. */

import type { Declaration } from "../bindings.js";
import { folderOf } from "../modules/rules.js";
import type { Claim, ClaimingFile, ClaimRule } from "./claim.js";

function claimsOfFile({ path, document: read }: ClaimingFile): Claim[] {
  const document = read();
  const [rules, bindings] = [document.language?.names, document.bindings()];
  if (
    !rules ||
    !bindings ||
    rules.modules?.packages?.isConditional?.({ path, text: document.text, bindings }) !== false
  )
    return [];

  const isSole = (own: Declaration): boolean =>
    own.scope.namespace !== undefined &&
    !own.import &&
    !own.isAssignment &&
    !own.modifiers.has("wrapped") &&
    !/^(?:_|init|)$/.test(own.name) &&
    (own.kind === "type" || !rules.overloads);
  return bindings.outsideBodies.filter(isSole).map(({ name, scope, owner, members, site }) => {
    // Where functions may share a name, so may types that differ in how many parameters they have.
    const parameters =
      rules.overloads && rules.openTypes && members?.parent ? bindings.declaredIn(members.parent).length : 0;
    const span =
      document
        .top()
        .entriesAround(site)
        .findLast(({ list }) => list.separator === "")?.code ?? site;
    return {
      path,
      kind: "declaration",
      value: name,
      key: [rules.family, scope.namespace, owner, name, parameters].join(" "),
      span,
      isCertain: true,
    };
  });
}

export const packages: ClaimRule = {
  scopeOf: (path, document) =>
    document?.language?.names?.modules?.packages?.isConditional ? folderOf(path) : undefined,
  claimsOf: (files) => files.flatMap(claimsOfFile),
};
