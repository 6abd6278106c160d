// Small projects, in no language yet. One side moves or renames a function, and the other adds a use of it.
import fc from "fast-check";

const folders = fc.constantFrom([], ["shop"], ["shop", "sales"], ["internal"]);
/** How a module names what it takes from others: one by one, through their module, or through an alias for that. */
const styles = fc.constantFrom("named", "module", "alias");
const placed = (fields) => fc.record({ folder: folders, style: styles }).map((place) => ({ ...place, ...fields }));

/** The function that one side changes and the other side calls. Its own module calls nothing, so no import is a cycle. */
const SUBJECT = 0;
const fn = (id, module, calls = []) => ({ id, module, calls, name: `work${id}` });
const FUNCTIONS = [
  fn(SUBJECT, "pricing"),
  fn(1, "pricing"),
  fn(2, "stock"),
  fn(3, "orders", [SUBJECT, 2]),
  fn(4, "tool", [1, SUBJECT]),
  fn(5, "checks", [2]),
  fn(6, "invoices", [1]),
];
const UNITS = { pricing: "lib", stock: "lib", orders: "lib", invoices: "lib", tool: "bin", checks: "test" };

const changing = (project, id, change) => ({
  ...project,
  functions: project.functions.map((own) => (own.id === id ? { ...own, ...change } : own)),
});
const withModule = (project, key, module) => ({ ...project, modules: { ...project.modules, [key]: module } });

const REFACTORINGS = {
  "rename the function": (project) => changing(project, SUBJECT, { name: "compute0" }),
  "move it to a module that exists": (project) => changing(project, SUBJECT, { module: "stock" }),
  "move it to a new module": (project, place) =>
    changing(withModule(project, "rates", { ...place, name: "rates", unit: "lib" }), SUBJECT, { module: "rates" }),
  "move its module": (project, { folder }) =>
    withModule(project, "pricing", { ...project.modules.pricing, folder, name: "tariffs" }),
};

/** The new caller stands in a module that is there, or in a new one of some build unit. */
function withCaller(project, { home, place }) {
  const isNew = !(home in project.modules);
  const module = isNew ? "refunds" : home;
  const host = isNew ? withModule(project, module, { ...place, name: module, unit: home }) : project;
  return { ...host, functions: [...project.functions, fn(7, module, [SUBJECT])] };
}

export const projectMerges = (layouts) =>
  fc
    .record({
      layout: layouts,
      modules: fc.record(
        Object.fromEntries(Object.entries(UNITS).map(([name, unit]) => [name, placed({ name, unit })])),
      ),
      refactoring: fc.constantFrom(...Object.keys(REFACTORINGS)),
      destination: placed({}),
      caller: fc.record({
        home: fc.constantFrom("orders", "invoices", "tool", "checks", "lib", "bin", "test"),
        place: placed({}),
      }),
    })
    .map(({ layout, modules, refactoring, destination, caller }) => {
      const base = { layout, modules, functions: FUNCTIONS };
      return { base, ours: REFACTORINGS[refactoring](base, destination), theirs: withCaller(base, caller) };
    });

/** Each module with its functions, and with what it takes from each other module. */
export function modulesOf({ modules, functions }) {
  return Object.entries(modules).map(([key, module]) => {
    const own = functions.filter((one) => one.module === key);
    const needed = [...new Set(own.flatMap(({ calls }) => calls))].map((id) => functions[id]);
    const imports = [...new Set(needed.map((one) => one.module))]
      .map((from) => ({
        from: modules[from],
        alias: `the_${from}`,
        names: needed.flatMap((one) => (one.module === from ? one.name : [])).sort(),
      }))
      .sort((a, b) => a.from.name.localeCompare(b.from.name));
    const calleeOf = (id) => ({
      name: functions[id].name,
      from: modules[functions[id].module],
      alias: `the_${functions[id].module}`,
    });
    return { ...module, imports, functions: own.map((one) => ({ ...one, calls: one.calls.map(calleeOf) })) };
  });
}

/** A callee as a module of that style spells it. */
export const spelled = ({ name, from, alias }, style, dot = ".") =>
  style === "named" ? name : `${style === "alias" ? alias : from.name}${dot}${name}`;

/** The terms that a function adds up: enough of its own for it to be known again elsewhere. */
export const termsOf = ({ id, calls }, spell) => [
  `amount * ${id + 11} + ${id + 101}`,
  ...calls.map((callee) => `${spell(callee)}(amount + ${id + 21})`),
  `(amount - ${id + 31}) * ${id + 41}`,
];

export const fileText = (...blocks) => `${blocks.flat().filter(Boolean).join("\n\n")}\n`;
export const pathOf = (...parts) => parts.flat().filter(Boolean).join("/");
