/** A top-level constant is seen by every file, once any has loaded it. */
import { filesAnywhere, type ModuleRules } from "./rules.js";

export const ruby: ModuleRules = {
  importsOf: () => [],
  packages: {
    filesOf: (_module, name, _from, tree) =>
      /^\p{Lu}/u.test(name) ? filesAnywhere(name, ".rb", tree) : [tree.changedMentioning(name)],
  },
  locate: () => undefined,
  nameFor: () => undefined,
  canImport: () => true,
  item: ({ name }) => `${name}`,
  line: ({ module, form }) => `${form} "${module}"`,
};
