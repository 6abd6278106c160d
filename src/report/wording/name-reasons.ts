/** A finding about a name, as a sentence. */

import type { Arity, Home, ImportName, NameFinding, RepairObstacle, UseForm } from "../../findings/names.js";
import type { Side } from "../../text/sides.js";
import type { Voice } from "./voice.js";
import { code, merelyLacks } from "./voice.js";

type Of<Kind> = Extract<NameFinding, { kind: Kind }>;

const describeHome = ({ path, holder }: Home): string => (holder ? `${holder} in ${path}` : path);

export const describeImport = ({ module, name }: ImportName): string =>
  name === undefined || name === "*" || name === "default" || module === ""
    ? code(module || `${name}`)
    : `${code(name)} from ${module}`;

const newly = (use: UseForm): string => (use === "fixture" ? "this new test asks for it" : `is newly ${use} here`);

/** What a side did, in the past tense, or else the state of a branch that may always have been so. */
const onSide = (voice: Voice, by: Side, event: string, state: string): string =>
  `${merelyLacks(voice, by) ? state : event} on ${voice.names[by]}`;

function fateOf({ old, next, by }: Of<"name-changed">, voice: Voice): string {
  const [name, from] = [code(old.name), describeHome(old.home)];
  if (!next) return `${name} ${onSide(voice, by, `was deleted from ${from}`, `is missing from ${from}`)}`;
  const to = describeHome(next.home);
  const changes = [
    ...(next.name === old.name ? [] : [[`renamed to ${code(next.name)}`, `is called ${code(next.name)}`]]),
    ...(to === from ? [] : [[`moved to ${to}`, `stands in ${to}`]]),
  ];
  if (changes.length === 0) return `${name} in ${from} is out of reach since a change on ${voice.names[by]}`;
  const [event, state] = [0, 1].map((tense) => changes.map((words) => words[tense]).join(" and "));
  return `${name} ${onSide(voice, by, `was ${event}`, state)}`;
}

function changedName(finding: Of<"name-changed">, voice: Voice): string {
  const { use, mayMeanIt, isOverload, spelled } = finding;
  const noun = spelled ? code(spelled) : use === "imported" ? "import" : isOverload ? "call" : "use";
  return `${isOverload ? "one " : ""}${fateOf(finding, voice)}, and ${mayMeanIt ? `this new ${noun} may mean it` : newly(use)}`;
}

function movedModule({ from, to, use, by }: Of<"module-moved">, voice: Voice): string {
  if (from === to)
    return `this file was moved on ${voice.names[by]}, and its new import of ${from} no longer leads there`;
  const [event, state] = to === undefined ? ["was deleted", "is missing"] : [`was moved to ${to}`, `stands in ${to}`];
  return `${from} ${onSide(voice, by, event, state)}, and ${newly(use)}`;
}

function describeArities(arities: readonly Arity[]): string {
  const counts = arities.map(({ least, most }) =>
    most === undefined ? `at least ${least}` : least === most ? `${least}` : `${least} to ${most}`,
  );
  const takes = [...new Set(counts)].sort().join(" or ");
  return `${takes} argument${/(?:^|\D)1$/.test(takes) ? "" : "s"}`;
}

function describeMisfit({ declared: { name, home }, misfit, use, by }: Of<"misfit">, voice: Voice): string {
  const [subject, side] = [`${code(name)} of ${describeHome(home)}`, voice.names[by]];
  switch (misfit.kind) {
    case "named-only":
      return `${subject} takes ${code(misfit.parameter)} only by name on ${side}, and ${newly(use)} without`;
    case "parameter-type":
      return `${subject} takes ${code(misfit.parameter)} as ${code(misfit.type)} on ${side}, and ${newly(use)} with a literal of its old type`;
    case "required":
      return `${subject} requires ${code(misfit.parameter)} on ${side}, and ${newly(use)} without it`;
    case "arity":
      return `${subject} takes ${describeArities(misfit.takes)} on ${side}, and ${newly(use)} with ${misfit.given}`;
    case "private":
      return `${subject} ${onSide(voice, by, "was made private", "is private")}, and ${newly(use)}`;
    case "constant":
      return `${subject} ${onSide(voice, by, "was made a constant", "is a constant")}, and is newly assigned here`;
    case "needs-object":
      return `${subject} needs an object, and after the changes on ${side} this method is static`;
    case "declared-later":
      return `after the changes on ${side}, this new use of ${code(name)} stands above its declaration`;
    default: {
      const how = `${misfit.kind === "not-default" ? "the default export of" : "exported by"} ${home.path}`;
      return `${code(name)} ${onSide(voice, by, `is no longer ${how}`, `is not ${how}`)}, and ${newly(use)}`;
    }
  }
}

function describeDisplacement({ name, how, by }: Of<"displaced">, voice: Voice): string {
  switch (how.kind) {
    case "out-of-class":
      return `this edit followed its code out of its class, and uses ${code(name)}`;
    case "assigns-for-others":
      return `this edit followed its code to another function, and assigns ${code(name)} for code that stayed`;
    case "left-behind":
      return `this edit followed its code out of ${describeHome(how.home)}, where ${code(name)} stayed`;
    case "no-construct":
      return `after the changes on ${voice.names[by]}, this new ${code(name)} stands in no ${how.construct}`;
    case "other-function":
      return `this new ${code(name)} was written for ${how.written}, and is now in ${how.found}`;
    case "result-type":
      return `this new ${code(name)} was written for a result of type ${how.written}, and ${how.function} gives ${how.found}`;
    case "exception":
      return `this new call was written where ${name} may be thrown, and ${how.function} does not declare it`;
    case "declaration":
      return `this new ${code(name)} followed its neighbours into ${how.holder}, where it cannot be declared so`;
    case "other-callee":
      return `these arguments were written for ${code(name)}, but ${voice.names[by]} calls ${code(how.found)} here`;
  }
}

function describeObstacle(obstacle: RepairObstacle): string {
  switch (obstacle.kind) {
    case "nested-import":
      return "its import stands in a block, and cannot simply be copied";
    case "no-import":
      return `no import of ${obstacle.of ?? "it"} can be written here`;
    case "taken":
      return `here ${code(obstacle.name)} means something else`;
    case "private":
      return `it is private to ${obstacle.to}`;
    case "member":
      return `it is a member of ${obstacle.of || "another type"}`;
    case "assigned":
      return "an imported name cannot be assigned to";
    case "reassigned":
      return "an import of it would not see later assignments";
    case "cycle":
      return `an import of it would make ${obstacle.with} and this file import each other`;
  }
}

function sentenceOf(finding: NameFinding, voice: Voice): string {
  const { by } = finding;
  const after = `after the changes on ${voice.names[by]}`;
  switch (finding.kind) {
    case "name-changed":
      return changedName(finding, voice);
    case "name-removed": {
      const from = finding.from === undefined ? "" : ` from ${finding.from}`;
      return `${code(finding.name)} ${onSide(voice, by, `was removed${from}`, `is missing${from}`)}, and ${newly(finding.use)}`;
    }
    case "module-moved":
      return movedModule(finding, voice);
    case "package-renamed":
      return `the package ${code(finding.from)} became ${code(finding.to)} on ${voice.names[by]}, and this file is new in it`;
    case "import-removed":
      return `the import of ${code(finding.name)} ${onSide(voice, by, "was removed", "is missing")}, and the name ${newly(finding.use)}`;
    case "type-only-import":
      return `${code(finding.name)} is imported only as a type ${after}, and ${newly(finding.use)} as a value`;
    case "import-needed": {
      const { name, home, to } = finding;
      return `this edit followed its code to ${to}, and needs ${home ? `${code(name)} of ${describeHome(home)}` : `the import of ${code(name)}`}`;
    }
    case "import-carried":
      return "this import followed its code here";
    case "wildcard-removed":
      return `${code(finding.name)} may come from ${finding.imports.map(describeImport).join(" and ")}, which is not imported here ${after}`;
    case "rival-wildcards":
      return `both sides added a wildcard, and ${finding.modules.join(" and ")} ${finding.name === undefined ? "may supply one name" : `both supply ${code(finding.name)}`}`;
    case "name-captured": {
      const { name, written, found } = finding;
      const meant =
        "module" in written ? `the import of ${describeImport(written)}` : `the one in ${describeHome(written)}`;
      return `${code(name)} was written for ${meant}, but ${after} means ${found ? `the one in ${describeHome(found)}` : "something else"}`;
    }
    case "misfit":
      return describeMisfit(finding, voice);
    case "member-required": {
      const { name, home } = finding.required;
      return `${describeHome(home)} requires ${code(name)} on ${voice.names[by]}, and this new ${finding.lacking} lacks it`;
    }
    case "displaced":
      return describeDisplacement(finding, voice);
  }
}

export const nameReasonOf = (finding: NameFinding, voice: Voice): string =>
  sentenceOf(finding, voice) + (finding.obstacle ? `, but ${describeObstacle(finding.obstacle)}` : "");
