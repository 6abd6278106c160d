/** What the name of a database migration says, in the frameworks that number theirs. */

export interface Migration {
  readonly framework: string;
  /** The folder that the framework searches. */
  readonly root: string;
  /** What no other migration there may have too, each as a phrase. */
  readonly claims: readonly string[];
  /** False if its folder or its text may set it apart. */
  readonly isCertain: boolean;
}

const withoutZeros = (version: string): string =>
  version
    .split(/[._]/)
    .map((part) => part.replace(/^0+(?=.)/, ""))
    .join(".")
    .replace(/(?:\.0)+$/, "");

const FRAMEWORKS: readonly {
  readonly name: string;
  readonly paths: RegExp;
  readonly claims: (...parts: string[]) => string[];
}[] = [
  {
    name: "Flyway",
    paths: /^((?:.*?\/)?db\/migrations?\/|(?:.*\/)?)(.*\/)?([VU])(\d[\d._]*?)__[^/]*\.(?:sql|java|kt)$/,
    claims: (kind, version) => [`the version ${kind}${withoutZeros(version)}`],
  },
  {
    name: "Rails",
    paths: /^((?:.*\/)?db\/\w*migrate\/)(.*\/)?(\d+)_(\w+)\.rb$/,
    claims: (version, name) => [`the version ${withoutZeros(version)}`, `the name ${name}`],
  },
  {
    name: "golang-migrate",
    paths: /^((?:.*\/)?)()(\d+)_[^/]*\.(up|down)\.\w+$/,
    claims: (version, way) => [`the version ${withoutZeros(version)} (${way})`],
  },
  // Neither side's can depend on the other's, so the app has two last ones, whatever their numbers.
  { name: "Django", paths: /^((?:.*\/)?migrations\/)()\d{4}_\w+\.py$/, claims: () => ["the last place in their app"] },
];

export const mayBeMigration = (path: string): boolean => FRAMEWORKS.some(({ paths }) => paths.test(path));

export function migrationAt(path: string, text: string): Migration | undefined {
  for (const { name, paths, claims } of FRAMEWORKS) {
    const [, root, subfolder, ...parts] = paths.exec(path) ?? [];
    if (root === undefined || (name === "Django" && !/\bdjango\b/.test(text))) continue;
    return {
      framework: name,
      root,
      claims: claims(...parts),
      isCertain: !subfolder && !/^\s+replaces\s*=/m.test(text),
    };
  }
  return undefined;
}
