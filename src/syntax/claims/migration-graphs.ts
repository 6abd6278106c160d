/** Migrations that say which others they come after. Their framework refuses a history with two last ones. */

import { Tally } from "../../text/collections.js";
import type { Document } from "../document.js";
import { fileNameOf, folderOf } from "../modules/rules.js";
import type { Claim, ClaimingFile, ClaimRule } from "./claim.js";

interface GraphMigration {
  readonly path: string;
  readonly name: string;
  readonly parents: readonly string[];
  /** The migrations that it stands for, once they are squashed. */
  readonly replaces: readonly string[];
  /** It begins a branch that may have a last migration of its own. */
  readonly isBranch?: boolean;
}

const isDjangos = ({ text }: Document): boolean => /^from django\b|^import django\b/m.test(text);
const isAlembics = ({ text }: Document): boolean => /^down_revision\b/m.test(text);

export const isInDependencyGraph = (document: Document): boolean =>
  document.language?.name === "Python" && (isDjangos(document) || isAlembics(document));

/** The strings in the value that is given to a name. */
function stringsOf(document: Document, name: string): string[] {
  const start = new RegExp(String.raw`(?<=^[ \t]*)${name}\b[^=\n]*=`, "m").exec(document.text)?.index;
  const statement =
    start === undefined
      ? undefined
      : document
          .top()
          .entriesAround({ start, end: start + 1 })
          .at(-1);
  const strings = statement ? document.literals(statement.code).filter(({ kind }) => kind === "string") : [];
  return strings.map(({ start: from, end }) => document.text.slice(from, end).replace(/^\w*["']|["']$/g, ""));
}

/** Django names a migration by its app and its file. Another app's, such as `auth`, may have the same file name. */
function djangoGraphOf(files: readonly ClaimingFile[]): GraphMigration[] {
  const pairsOf = (document: Document, name: string): { app: string; name: string }[] => {
    const strings = stringsOf(document, name);
    return strings.flatMap((own, at) => (at > 0 && /^\d/.test(own) ? { app: strings[at - 1], name: own } : []));
  };
  const all = files.map(({ path, document }) => ({
    path,
    name: fileNameOf(path).replace(/\.py$/, ""),
    parents: pairsOf(document(), "dependencies"),
    replaces: pairsOf(document(), "replaces"),
  }));
  const names = new Set(all.map(({ name }) => name));
  const named = all.flatMap(({ parents }) => parents);
  const folder = fileNameOf(folderOf(folderOf(files[0]?.path ?? "")));
  const apps = new Tally<string>();
  for (const { app, name } of named) if (names.has(name)) apps.add(app);
  const own = named.some(({ app }) => app === folder) ? folder : apps.commonest();
  return all.map(({ path, name, parents, replaces }) => ({
    path,
    name,
    parents: parents.flatMap((parent) => (parent.app === own && parent.name !== name ? parent.name : [])),
    replaces: replaces.map((old) => old.name),
  }));
}

const alembicGraphOf = (files: readonly ClaimingFile[]): GraphMigration[] =>
  files.flatMap(({ path, document }) =>
    stringsOf(document(), "revision").map((name) => ({
      path,
      name,
      parents: stringsOf(document(), "down_revision"),
      replaces: [],
      isBranch: stringsOf(document(), "branch_labels").length > 0,
    })),
  );

/** A squashed migration takes the place of those that it replaces. */
function withSquashes(all: readonly GraphMigration[]): GraphMigration[] {
  const successors = new Map(all.flatMap(({ name, replaces }) => replaces.map((old) => [old, name] as const)));
  return all
    .filter(({ name }) => !successors.has(name))
    .map((own) => ({
      ...own,
      parents: own.parents.map((parent) => successors.get(parent) ?? parent).filter((parent) => parent !== own.name),
    }));
}

/** The labelled branch that a migration is on, or "". */
function branchOf(last: GraphMigration, byName: ReadonlyMap<string, GraphMigration>): string {
  const seen = new Set<GraphMigration>();
  for (let own: GraphMigration | undefined = last; own && !seen.has(own); own = byName.get(own.parents[0])) {
    if (own.isBranch) return own.name;
    seen.add(own);
  }
  return "";
}

function ruleFor(
  scopeOf: ClaimRule["scopeOf"],
  graphOf: (files: readonly ClaimingFile[]) => GraphMigration[],
): ClaimRule {
  return {
    scopeOf,
    reads: "texts",
    claimsOf(files) {
      const all = withSquashes(graphOf(files));
      const byName = new Map(all.map((own) => [own.name, own]));
      const followed = new Set(all.flatMap(({ parents }) => parents));
      return all.flatMap((own): Claim[] => {
        const named: Claim = {
          path: own.path,
          kind: "name",
          value: own.name,
          key: `name ${own.name}`,
          isCertain: true,
        };
        return followed.has(own.name)
          ? [named]
          : [named, { ...named, kind: "last place", key: `last ${branchOf(own, byName)}` }];
      });
    },
    danglingIn(files) {
      const all = withSquashes(graphOf(files));
      const names = new Set(all.map(({ name }) => name));
      return all.flatMap(({ path, parents }) => parents.flatMap((name) => (names.has(name) ? [] : { path, name })));
    },
  };
}

/** An unchanged file has no document yet, and is known by its path. */
const scopeBy =
  (paths: RegExp, isOne: (document: Document) => boolean): ClaimRule["scopeOf"] =>
  (path, document) =>
    paths.test(path) && (!document || isOne(document)) ? folderOf(path) : undefined;

export const djangoMigrations = ruleFor(scopeBy(/(?:^|\/)migrations\/[^_/][^/]*\.py$/, isDjangos), djangoGraphOf);
export const alembicMigrations = ruleFor(
  scopeBy(/(?:^|\/)(?:versions|\w*(?:migrat|alembic|revision)\w*)\/[^_/][^/]*\.py$/, isAlembics),
  alembicGraphOf,
);
