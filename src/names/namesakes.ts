/** Each side adds the same top-level name to a package, in a file of its own. */

import type { Declaration } from "../syntax/bindings.js";
import { folderOf } from "../syntax/modules/rules.js";
import { groupBy } from "../text/collections.js";
import type { Side } from "../text/sides.js";
import { pairOf, SIDES } from "../text/sides.js";
import { countMentions } from "../text/words.js";
import type { NameFault } from "./apply.js";
import type { CodeFile } from "./changes.js";
import { familyOf, isChangedBy, rulesOf } from "./changes.js";
import type { Declared } from "./lookup.js";
import { within } from "./lookup.js";
import { quoted } from "./phrases.js";
import { moduleOf } from "./resolver.js";
import type { Place } from "./side-view.js";
import { type Merge, SideView } from "./side-view.js";

/** The top-level declarations that a side added to a file, where the language lets the package have them only once. */
function addedTo(merge: Merge, file: CodeFile, side: Side, name?: string): Declared[] {
  const code = merge.codeIn(file, side);
  if (code?.rules.modules?.packages?.isConditional?.(code) !== false) return [];
  const { bindings, rules } = code;
  const named = name === undefined ? bindings.outsideBodies : bindings.declarationsNamed(name, "outside bodies");
  const isSole = (own: Declaration): boolean =>
    own.scope.namespace !== undefined &&
    !own.import &&
    !own.isAssignment &&
    !own.modifiers.has("wrapped") &&
    !/^(?:_|init|)$/.test(own.name) &&
    (own.kind === "type" || !rules.overloads);
  return within(
    code,
    named.filter((own) => isSole(own) && file.diffs[side].wrote(own.site.start)),
  );
}

/** Where functions may share a name, so may types that differ in how many parameters they have. */
function identityOf({ code, declaration: { scope, owner, name, members } }: Declared): string {
  const parameters = code.rules.overloads && code.rules.openTypes ? members?.parent : undefined;
  return `${moduleOf(code, scope)} ${owner} ${name} ${parameters ? code.bindings.declaredIn(parameters).length : 0}`;
}

/** By the side that wrote each. Those of one folder are compared, since another folder may be another program. */
export function namesakesInPackages(merge: Merge, folder: readonly CodeFile[]): { writer: Side; fault: NameFault }[] {
  const changed = pairOf((side) =>
    folder.filter((file) => file.exists[side] && !file.isFixed && isChangedBy(file, side)),
  );
  const [fewer, more] = SIDES.toSorted((a, b) => changed[a].length - changed[b].length);
  const views = pairOf((side) => new SideView(merge, side));
  const placed = (writer: Side, one: Declared): Place | undefined =>
    views[writer]
      .placesOf(one.code, one.declaration.site)
      .find(({ code, start }) => code.text.startsWith(one.declaration.name, start));
  return changed[fewer].flatMap((file) => {
    const others = changed[more].filter((other) => other !== file && familyOf(other) === familyOf(file));
    return (others.length > 0 ? addedTo(merge, file, fewer) : []).flatMap((one) => {
      const { name } = one.declaration;
      const hasGained = ({ diffs }: CodeFile): boolean =>
        countMentions(diffs[more].side.text, name) > countMentions(diffs[more].base.text, name);
      const rival = others
        .filter(hasGained)
        .flatMap((other) => addedTo(merge, other, more, name))
        .find((other) => identityOf(other) === identityOf(one));
      const places = rival ? [placed(fewer, one), placed(more, rival)] : [];
      if (!places[0] || !places[1] || places[0].file === places[1].file) return [];
      return [fewer, more].map((writer, at) => {
        const [{ file: home, start }, other] = [places[at], places[1 - at]] as Place[];
        const reason = `both sides added ${quoted(name)} to this package, here and in ${other.file.path}`;
        return { writer, fault: { file: home, at: { start, end: start + name.length }, reason } };
      });
    });
  });
}

export const foldersWithPackages = ({ files }: Merge): CodeFile[][] => [
  ...groupBy(
    files.filter((file) => rulesOf(file)?.modules?.packages?.isConditional),
    ({ path }) => folderOf(path),
  ).values(),
];
