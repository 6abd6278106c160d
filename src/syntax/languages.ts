/** Every language that has an outline. One with a grammar is a row here and a file in `queries/`. */
import type { Lines } from "../text/lines.js";
import { allBut, BUILT_IN } from "./built-in-names.js";
import { cSharp, php } from "./modules/by-line.js";
import { ecmascript } from "./modules/ecmascript.js";
import { go } from "./modules/go.js";
import { java } from "./modules/java.js";
import { python } from "./modules/python.js";
import type { ModuleRules } from "./modules/rules.js";
import { rust } from "./modules/rust.js";
import {
  parseCatalogue,
  parseIgnoreFile,
  parseIni,
  parseProperties,
  parseRequirements,
} from "./parsers/line-formats.js";
import { markdownParser } from "./parsers/markdown.js";
import { parseXml } from "./parsers/xml.js";
import type { DeclarationStyle } from "./plain/declarations.js";
import { withHashComments, withSlashComments } from "./plain/long-literals.js";
import type { Tree } from "./tree.js";

/** How a language's names are looked up. */
export interface NameRules extends DeclarationStyle {
  /** Languages of one family see each other's names. */
  readonly family: string;
  readonly modules?: ModuleRules;
  /** A method sees the members of its type with no `this`. */
  readonly implicitMembers?: boolean;
  /** Any file sees the top-level names of any other, with no import. */
  readonly globalNames?: boolean;
  /** A method and a variable may share a name, and a call tells them apart. */
  readonly separateCallables?: "everywhere" | "in types";
  /** A local is visible in all of its block, also above its declaration. */
  readonly hoistsLocals?: boolean;
  /** A call with the wrong number of arguments is no error. */
  readonly looseArity?: boolean;
  /** Functions may share a name, and their parameters tell them apart. */
  readonly overloads?: boolean;
  /** A call may name its arguments. */
  readonly keywordArguments?: boolean;
  /** A method's name alone calls it. */
  readonly callsWithoutBrackets?: boolean;

  /** Any file may add members to a type. */
  readonly openTypes?: boolean;
  /** The statements right in a type's body see its members. */
  readonly typeBodyIsScope?: boolean;
  /** The function that answers for any member that is not declared. */
  readonly catchAll?: string;
  /** Matches the names that are private by custom. */
  readonly privateNames?: RegExp;
  /** Matches the paths whose private names are seen by the files that include them. */
  readonly headers?: RegExp;
  /** A function must stand above its callers. */
  readonly declaresBeforeUse?: boolean;
  /** Matches the names that only a wildcard import can supply, unless they are built in. */
  readonly wildcardNames?: RegExp;
}

export interface Language {
  readonly name: string;
  readonly paths: RegExp;
  /** The name of a tree-sitter grammar, or a parser of our own. */
  readonly parser: string | ((text: string) => Tree);
  /** The query files, if not just the one named as the grammar is. */
  readonly queries?: readonly string[];
  readonly names?: NameRules;
  /** A comment begins with `#`, and not with a slash. */
  readonly hashComments?: boolean;
  /** Entries stand under headings or keys. Under a `fixed` heading they would mean something else if it were reworded. */
  readonly headings?: "renamable" | "fixed";
}

const SCRIPT: NameRules = { family: "JavaScript", modules: ecmascript, hoistsLocals: true };
const C: NameRules = { family: "C", typesLead: true, globalNames: true, declaresBeforeUse: true, headers: /\.h\w*$/ };

/** The first row that fits a path is its language. */
export const LANGUAGES: readonly Language[] = [
  {
    name: "Java",
    paths: /\.java$/,
    parser: "java",
    names: {
      family: "Java",
      typesLead: true,
      modules: java,
      implicitMembers: true,
      separateCallables: "everywhere",
      overloads: true,
      wildcardNames: allBut(BUILT_IN.java, "[A-Z]|assert"),
    },
  },
  {
    name: "JavaScript",
    paths: /\.(?:[cm]?js|jsx)$/,
    parser: "javascript",
    queries: ["ecmascript", "javascript", "jsx"],
    names: { ...SCRIPT, looseArity: true, assignsMembers: true },
  },
  {
    name: "TypeScript",
    paths: /\.[cm]?ts$/,
    parser: "typescript",
    queries: ["ecmascript", "typescript"],
    names: SCRIPT,
  },
  { name: "TSX", paths: /\.tsx$/, parser: "tsx", queries: ["ecmascript", "typescript", "jsx"], names: SCRIPT },
  {
    name: "Python",
    paths: /\.pyi?$/,
    parser: "python",
    hashComments: true,
    names: {
      family: "Python",
      modules: python,
      hoistsLocals: true,
      typeBodyIsScope: true,
      assignsMembers: true,
      keywordArguments: true,
      catchAll: "__getattr__",
      privateNames: /^_/,
      wildcardNames: allBut(BUILT_IN.python, "."),
    },
  },
  { name: "Go", paths: /\.go$/, parser: "go", names: { family: "Go", modules: go, openTypes: true } },
  {
    name: "Rust",
    paths: /\.rs$/,
    parser: "rust",
    names: {
      family: "Rust",
      modules: rust,
      openTypes: true,
      separateCallables: "in types",
      wildcardNames: allBut(BUILT_IN.rust, "[A-Z]"),
    },
  },
  { name: "C", paths: /\.c$/, parser: "c", names: C },
  // A header may be of either language, and C++'s grammar reads both.
  {
    name: "C++",
    paths: /\.(?:h|cc|cpp|cxx|hh|hpp|hxx)$/,
    parser: "cpp",
    queries: ["c", "cpp"],
    names: { ...C, implicitMembers: true, overloads: true },
  },
  {
    name: "C#",
    paths: /\.cs$/,
    parser: "c-sharp",
    names: {
      family: "C#",
      typesLead: true,
      modules: cSharp,
      implicitMembers: true,
      globalNames: true,
      overloads: true,
      keywordArguments: true,
      openTypes: true,
      wildcardNames: /^[A-Z]/,
    },
  },
  {
    name: "Ruby",
    paths: /\.(?:rb|rake|gemspec)$|(?:^|\/)(?:Rakefile|Gemfile)$/,
    parser: "ruby",
    hashComments: true,
    names: {
      family: "Ruby",
      implicitMembers: true,
      globalNames: true,
      openTypes: true,
      keywordArguments: true,
      callsWithoutBrackets: true,
      assignsMembers: true,
      catchAll: "method_missing",
    },
  },
  {
    name: "PHP",
    paths: /\.php$/,
    parser: "php",
    names: {
      family: "PHP",
      modules: php,
      globalNames: true,
      keywordArguments: true,
      assignsMembers: true,
      catchAll: "__call",
    },
  },
  { name: "JSON", paths: /\.(?:jsonc?|webmanifest)$/, parser: "json", headings: "renamable" },
  { name: "YAML", paths: /\.ya?ml$/, parser: "yaml", headings: "renamable" },
  { name: "TOML", paths: /\.toml$/, parser: "toml", headings: "renamable" },
  { name: "XML", paths: /\.(?:xml|xlf|xliff|xsd|resx|csproj|props|targets)$/, parser: parseXml },
  {
    name: "changelog",
    paths: /(?:^|\/)(?:change(?:s|log)|history|news|release[-_]?notes)(?:\.(?:md|markdown|rst|txt))?$/i,
    parser: markdownParser(true),
    headings: "fixed",
  },
  { name: "Markdown", paths: /\.(?:md|markdown)$/, parser: markdownParser(false), headings: "renamable" },
  { name: "properties", paths: /\.properties$/, parser: parseProperties },
  { name: "INI", paths: /\.(?:ini|cfg)$/, parser: parseIni, headings: "renamable" },
  { name: "ignore file", paths: /(?:^|\/)\.\w*ignore$/, parser: parseIgnoreFile },
  {
    name: "requirements",
    paths: /(?:^|\/)(?:[\w-]*(?:requirements|constraints)[\w.-]*|requirements\/[\w.-]+)\.(?:txt|in)$/,
    parser: parseRequirements,
  },
  { name: "gettext", paths: /\.pot?$/, parser: parseCatalogue, headings: "fixed" },
];

/** A merge asks about each of its paths many times. Beyond this many, all are forgotten. */
const MAX_REMEMBERED_PATHS = 50_000;
const remembered = new Map<string, Language | undefined>();

export function languageOf(path: string): Language | undefined {
  if (remembered.size > MAX_REMEMBERED_PATHS) remembered.clear();
  if (!remembered.has(path))
    remembered.set(
      path,
      LANGUAGES.find(({ paths }) => paths.test(path)),
    );
  return remembered.get(path);
}

/** For each line of a file, whether it begins in code or in a comment or string. */
export const lineStatesOf = (path: string, lines: Lines): Uint8Array =>
  (languageOf(path)?.hashComments ? withHashComments : withSlashComments)(lines);
