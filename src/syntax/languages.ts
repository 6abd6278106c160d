/** Every language that has an outline. One with a grammar is a row here and a file in `queries/`. */

import type { Span } from "../text/span.js";
import { BUILT_IN, type BuiltIns } from "./built-in-names.js";
import { indentationErrors } from "./indentation-errors.js";
import { keyPathsTwice } from "./key-paths.js";
import type { List, Rivals } from "./lists.js";
import { c } from "./modules/c.js";
import { cSharp } from "./modules/c-sharp.js";
import { ecmascript } from "./modules/ecmascript.js";
import { go } from "./modules/go.js";
import { checkedExceptionsOf, java } from "./modules/java.js";
import { kotlin } from "./modules/kotlin.js";
import { php } from "./modules/php.js";
import { python } from "./modules/python.js";
import { ruby } from "./modules/ruby.js";
import type { ModuleRules } from "./modules/rules.js";
import { rust } from "./modules/rust.js";
import { scala } from "./modules/scala.js";
import { parseCMake } from "./parsers/cmake.js";
import type { Embedding } from "./parsers/components.js";
import { componentIn, SVELTE, VUE } from "./parsers/components.js";
import { modulesTwice, parseGoModule, parseGoSums } from "./parsers/go-modules.js";
import {
  parseCatalogue,
  parseIgnoreFile,
  parseIni,
  parseProperties,
  parseRequirements,
  parseStrictIni,
} from "./parsers/line-formats.js";
import { markdownParser } from "./parsers/markdown.js";
import { parseProtobuf, reservedFields } from "./parsers/protobuf.js";
import { parseXml } from "./parsers/xml.js";
import type { Tree } from "./tree.js";

/** How a language's names are looked up. */
export interface NameRules {
  /** Languages of one family see each other's names. */
  readonly family: string;
  readonly modules?: ModuleRules;
  readonly builtIns?: BuiltIns;
  /** Assigning to a member declares it, and a value may have members that its declared type lacks. */
  readonly isDynamic?: boolean;
  /** A method sees the members of its type with no `this`. */
  readonly implicitMembers?: boolean;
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

  /** A type has its supertypes as fields, by their names, and says by no keyword what it implements. */
  readonly embedsTypes?: boolean;
  /** An array is declared with the type of its elements. */
  readonly indexesPointers?: boolean;
  /** Keyword arguments that name no parameter are one more argument together. */
  readonly gathersKeywords?: boolean;
  /** A function may be declared to be called as a member of any type, and a lambda may be run on any object. */
  readonly hasExtensions?: boolean;
  /** A value may get any member from a conversion that is in scope. */
  readonly hasConversions?: boolean;
  /** The exceptions that a function's text says it may throw, where callers have to know that. */
  readonly exceptionsOf?: (declaration: string) => string[];
  /** The keywords of types that a literal can have without naming them, so that it depends on keys that nobody changed. */
  readonly structuralTypes?: readonly string[];
  /** A local that is never read is an error. */
  readonly forbidsUnusedLocals?: boolean;
  /** Any file may add members to a type. */
  readonly openTypes?: boolean;
  /** The statements right in a type's body see its members. */
  readonly typeBodyIsScope?: boolean;
  /** The functions that answer for any member that is not declared. */
  readonly catchAlls?: readonly string[];
  /** Matches the names that are private by custom. */
  readonly privateNames?: RegExp;
  /** Which uses a declaration must stand above: those that run while the file loads, or all. */
  readonly declaresBeforeUse?: "on loading" | "always";
}

export interface Language {
  readonly name: string;
  /** Patterns for the end of a path, with `*` and `{a,b}`. */
  readonly files: string;
  readonly ignoresCase?: boolean;
  /** What else `linguist-language` may call it. */
  readonly aliases?: string;
  /** The programs that a first line may name, without their versions. */
  readonly interpreters?: string;
  /** The name of a tree-sitter grammar, or a parser of our own. */
  readonly parser: string | ((text: string) => Tree);
  /** The query files, if not just the one named as the grammar is. */
  readonly queries?: readonly string[];
  readonly names?: NameRules;
  /** Set if only parts of a file are in its grammar's language. */
  readonly embedding?: Embedding;
  /** The depth of a line says which block it is in. */
  readonly nestsByIndentation?: boolean;
  /** Finds the errors that its grammar lets pass. */
  readonly furtherErrors?: (text: string) => Span[];
  /** Finds the entries of different lists that cannot both stand. */
  readonly rivalsIn?: (top: List) => Rivals[];
  /** Entries stand under headings or keys. Under a `fixed` heading they would mean something else if it were reworded. */
  readonly headings?: "renamable" | "fixed";
}

const SCRIPT: NameRules = {
  family: "JavaScript",
  modules: ecmascript,
  builtIns: BUILT_IN.ecmascript,
  hoistsLocals: true,
  declaresBeforeUse: "on loading",
  structuralTypes: ["interface", "type"],
};
const ON_JVM: NameRules = { family: "Java", implicitMembers: true, overloads: true, keywordArguments: true };
const COMPONENT = {
  parser: "typescript",
  queries: ["ecmascript", "typescript"],
  names: { ...SCRIPT, looseArity: true, declaresBeforeUse: undefined },
};
const C: NameRules = {
  family: "C",
  modules: c,
  builtIns: BUILT_IN.c,
  declaresBeforeUse: "always",
  indexesPointers: true,
};

/** The first row that fits a path is its language. */
export const LANGUAGES: readonly Language[] = [
  {
    name: "Java",
    files: "*.java",
    parser: "java",
    names: {
      family: "Java",
      modules: java,
      implicitMembers: true,
      separateCallables: "everywhere",
      overloads: true,
      builtIns: BUILT_IN.java,
      exceptionsOf: checkedExceptionsOf,
    },
  },
  {
    name: "Kotlin",
    files: "*.kt *.kts",
    interpreters: "kotlin",
    parser: "kotlin",
    names: { ...ON_JVM, modules: kotlin, builtIns: BUILT_IN.kotlin, hasExtensions: true },
  },
  {
    name: "Scala",
    files: "*.scala *.sc *.sbt",
    interpreters: "scala",
    parser: "scala",
    names: { ...ON_JVM, modules: scala, builtIns: BUILT_IN.scala, hasConversions: true, callsWithoutBrackets: true },
  },
  {
    name: "JavaScript",
    files: "*.js *.cjs *.mjs *.jsx",
    aliases: "js jsx",
    interpreters: "node nodejs",
    parser: "javascript",
    queries: ["ecmascript", "javascript", "jsx"],
    names: { ...SCRIPT, looseArity: true, isDynamic: true },
  },
  {
    name: "TypeScript",
    files: "*.ts *.cts *.mts",
    aliases: "ts",
    interpreters: "ts-node tsx deno bun",
    parser: "typescript",
    queries: ["ecmascript", "typescript"],
    names: SCRIPT,
  },
  { name: "TSX", files: "*.tsx", parser: "tsx", queries: ["ecmascript", "typescript", "jsx"], names: SCRIPT },
  { name: "Vue", files: "*.vue", ...COMPONENT, embedding: componentIn(VUE) },
  { name: "Svelte", files: "*.svelte", ...COMPONENT, embedding: componentIn(SVELTE) },
  {
    name: "Python",
    files: "*.py *.pyi",
    interpreters: "python pypy",
    parser: "python",
    nestsByIndentation: true,
    furtherErrors: indentationErrors,
    names: {
      family: "Python",
      modules: python,
      hoistsLocals: true,
      typeBodyIsScope: true,
      isDynamic: true,
      keywordArguments: true,
      catchAlls: ["__getattr__", "__getattribute__"],
      privateNames: /^_/,
      builtIns: BUILT_IN.python,
      declaresBeforeUse: "on loading",
    },
  },
  {
    name: "Go",
    files: "*.go",
    aliases: "golang",
    parser: "go",
    names: {
      family: "Go",
      modules: go,
      builtIns: BUILT_IN.go,
      openTypes: true,
      embedsTypes: true,
      forbidsUnusedLocals: true,
    },
  },
  {
    name: "Rust",
    files: "*.rs",
    parser: "rust",
    names: {
      family: "Rust",
      modules: rust,
      openTypes: true,
      separateCallables: "in types",
      builtIns: BUILT_IN.rust,
    },
  },
  { name: "C", files: "*.c", parser: "c", names: C },
  // A header may be of either language, and C++'s grammar reads both.
  {
    name: "C++",
    files: "*.h *.cc *.cpp *.cxx *.hh *.hpp *.hxx",
    aliases: "cpp",
    parser: "cpp",
    queries: ["c", "cpp"],
    names: { ...C, implicitMembers: true, overloads: true },
  },
  {
    name: "C#",
    files: "*.cs",
    aliases: "csharp",
    parser: "c-sharp",
    names: {
      family: "C#",
      modules: cSharp,
      implicitMembers: true,
      overloads: true,
      keywordArguments: true,
      openTypes: true,
      builtIns: BUILT_IN.cSharp,
    },
  },
  {
    name: "Ruby",
    files: "*.rb *.rake *.gemspec Rakefile Gemfile",
    interpreters: "ruby",
    parser: "ruby",
    names: {
      family: "Ruby",
      implicitMembers: true,
      openTypes: true,
      keywordArguments: true,
      callsWithoutBrackets: true,
      gathersKeywords: true,
      isDynamic: true,
      catchAlls: ["method_missing", "const_missing"],
      modules: ruby,
      builtIns: BUILT_IN.ruby,
    },
  },
  {
    name: "PHP",
    files: "*.php",
    interpreters: "php",
    parser: "php",
    names: {
      family: "PHP",
      modules: php,
      keywordArguments: true,
      isDynamic: true,
      catchAlls: ["__call", "__callStatic", "__get", "__set"],
      builtIns: BUILT_IN.php,
    },
  },
  {
    name: "Bash",
    files: "*.sh *.bash *.bats .bashrc .bash_profile .profile",
    aliases: "shell sh",
    interpreters: "sh bash dash",
    parser: "bash",
  },
  { name: "Lua", files: "*.lua *.rockspec", interpreters: "lua luajit", parser: "lua" },
  { name: "Elixir", files: "*.ex *.exs", interpreters: "elixir", parser: "elixir" },
  { name: "HCL", files: "*.tf *.tfvars *.hcl", aliases: "terraform", parser: "hcl" },
  { name: "CSS", files: "*.css", parser: "css" },
  { name: "HTML", files: "*.html *.htm", parser: "html" },
  {
    name: "Go module",
    files: "go.mod go.work",
    aliases: "go-workspace",
    parser: parseGoModule,
    rivalsIn: modulesTwice,
  },
  { name: "Go checksums", files: "go.sum go.work.sum", parser: parseGoSums },
  { name: "CMake", files: "CMakeLists.txt *.cmake", parser: parseCMake },
  {
    name: "Protocol Buffers",
    files: "*.proto",
    aliases: "proto protobuf protocol-buffer",
    parser: parseProtobuf,
    rivalsIn: reservedFields,
  },
  {
    name: "JSON",
    files: "*.json *.jsonc *.webmanifest",
    aliases: "json-with-comments jsonc",
    parser: "json",
    headings: "renamable",
  },
  {
    name: "YAML",
    files: "*.yml *.yaml",
    aliases: "yml",
    parser: "yaml",
    nestsByIndentation: true,
    headings: "renamable",
    names: { family: "YAML", declaresBeforeUse: "always" },
  },
  { name: "TOML", files: "*.toml", parser: "toml", rivalsIn: keyPathsTwice, headings: "renamable" },
  { name: "XML", files: "*.xml *.xlf *.xliff *.xsd *.resx *.csproj *.props *.targets", parser: parseXml },
  {
    name: "changelog",
    files: "{CHANGELOG,CHANGES,HISTORY,NEWS,RELEASE{,-,_}NOTES}{,.md,.markdown,.rst,.txt}",
    ignoresCase: true,
    parser: markdownParser(true),
    headings: "fixed",
  },
  { name: "Markdown", files: "*.md *.markdown", parser: markdownParser(false), headings: "renamable" },
  { name: "properties", files: "*.properties", aliases: "java-properties", parser: parseProperties },
  {
    name: "Python's INI",
    files: "setup.cfg tox.ini pytest.ini mypy.ini alembic.ini",
    parser: parseStrictIni,
    headings: "renamable",
  },
  { name: "INI", files: "*.ini *.cfg", parser: parseIni, headings: "renamable" },
  { name: "ignore file", files: ".*ignore", aliases: "ignore-list gitignore", parser: parseIgnoreFile },
  {
    name: "requirements",
    files: "*{requirements,constraints}*.{txt,in} requirements/*.{txt,in}",
    aliases: "pip-requirements",
    parser: parseRequirements,
  },
  { name: "gettext", files: "*.po *.pot", aliases: "gettext-catalog", parser: parseCatalogue, headings: "fixed" },
];

/** Whether a file says where the modules of one of these families of languages are. */
export const isManifestOf = (families: ReadonlySet<string | undefined>, path: string): boolean =>
  LANGUAGES.some(({ names }) => families.has(names?.family) && names?.modules?.manifests?.paths.test(path));
