/** No key, member, attribute or import stands twice, unless a side had it twice. */
import type { Replacement } from "../merge/chunk-edits.js";
import { type Import, qualifiedName } from "../syntax/bindings.js";
import type { Entry, List } from "../syntax/lists.js";
import type { Outline } from "../syntax/outline.js";
import { removalOf } from "../syntax/removal.js";
import { groupBy, lazy } from "../text/collections.js";
import { SIDES } from "../text/sides.js";
import type { Span } from "../text/span.js";
import type { Fault, Review } from "./review.js";

export interface Twins {
  /** These take out each twin that equals an earlier one. */
  readonly removals: Replacement[];
  readonly faults: Fault[];
}

interface Group {
  /** Stands for the key and its list in any version. */
  readonly identity: string;
  readonly name: string;
  readonly members: readonly (Span & { readonly essence: string })[];
}

function groupsIn(list: List): Group[] {
  const keyed = list.entries.length > 1 ? list.entries.filter(({ traits }) => traits.isUnique) : [];
  return [...groupBy(keyed, (entry: Entry) => `${entry.kind} ${entry.traits.key}`)].flatMap(([identity, members]) =>
    members.length > 1
      ? {
          identity: `${list.kind} ${identity}`,
          name: members[0].traits.isImport
            ? list.text.slice(members[0].code.start, members[0].code.end).split("\n")[0]
            : (members[0].traits.key ?? "").split(" ")[0],
          members,
        }
      : [],
  );
}

/** Two statements may import one name. */
function importedTwice({ language, bindings }: Outline): Group[] {
  if (!language.names?.modules) return [];
  const isWhole = ({ local, name, module }: Import): boolean =>
    local !== "" && (name !== undefined || !module.startsWith(`${local}.`));
  return [...bindings().top.names].flatMap(([name, declarations]) => {
    const imports = declarations.flatMap((own) =>
      own.import && isWhole(own.import) && own.import.form !== "static" ? own.import : [],
    );
    const members = imports.map(({ start, end, module, name: imported }) => ({
      start,
      end,
      essence: `${module} ${imported}`,
    }));
    return members.length > 1 ? { identity: `import ${name}`, name, members } : [];
  });
}

/** Several blocks may add members to one type. Those that implement something have names of their own. */
function addedTwice({ language, bindings, text }: Outline): Group[] {
  if (!language.names?.openTypes || language.names.overloads) return [];
  const added = bindings().declarations.filter(
    ({ kind, scope: { holder } }) =>
      kind === "function" && holder?.kind === "type" && holder.owner !== undefined && holder.supertypes.length === 0,
  );
  return [...groupBy(added, qualifiedName)].flatMap(([identity, members]) =>
    members.some(({ scope }) => scope !== members[0].scope)
      ? {
          identity,
          name: members[0].name,
          members: members.map(({ start, end }) => ({ start, end, essence: text.slice(start, end) })),
        }
      : [],
  );
}

/** `mayShareImport` is false where the two sides' new imports have no word in common. */
export const groupsOf = (outline: Outline | undefined, mayShareImport: boolean): Group[] =>
  outline
    ? [
        ...outline.top().withInner().flatMap(groupsIn),
        ...addedTwice(outline),
        ...(mayShareImport ? importedTwice(outline) : []),
      ]
    : [];

export function twinsIn(review: Review, mayShareImport: boolean): Twins {
  const { result } = review;

  const known = lazy(
    () =>
      new Set(SIDES.flatMap((side) => groupsOf(review.outline(side), mayShareImport)).map(({ identity }) => identity)),
  );
  const twins: Twins = { removals: [], faults: [] };
  for (const { identity, name, members } of groupsOf(result, mayShareImport)) {
    if (!result || known().has(identity)) continue;
    const [first, ...others] = members;
    // A variable that is declared twice may be needed at the second place as it was at the first.
    const isDroppable =
      identity.startsWith("import") ||
      (result.top().entriesAround(first).at(-1)?.traits.isUnordered ?? false) ||
      !result.language.names;
    if (isDroppable && others.every(({ essence }) => essence === first.essence))
      twins.removals.push(...others.flatMap((twin) => removalOf(result, twin)));
    else
      twins.faults.push(
        ...members.map(({ start, end }) => ({
          start,
          end,
          isOneSided: true,
          reason: `both sides added ${JSON.stringify(name.replace(/^"|"$/g, ""))}`,
        })),
      );
  }
  return twins;
}
